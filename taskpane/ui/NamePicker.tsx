import { Combobox, Field, Option } from "@fluentui/react-components";
import { type ReactElement, useState } from "react";

const MOST_OFFERED = 10;

interface NamePickerProps {
  readonly label: string;
  readonly names: readonly string[];
  readonly value: string;
  readonly onChange: (value: string) => void;
}

/** One name out of what may be a hundred thousand. It offers the first few that hold what is typed. */
export function NamePicker({ label, names, value, onChange }: NamePickerProps): ReactElement {
  const [open, setOpen] = useState(false);
  const typed = names.includes(value) ? "" : value.trim().toLowerCase();
  const offered = names.filter((name) => name.toLowerCase().includes(typed)).slice(0, MOST_OFFERED);
  return (
    <Field label={label} validationMessage={offered.length ? undefined : "The book has none of that name."}>
      <Combobox
        freeform
        placeholder="Type to search"
        style={{ minWidth: 0 }}
        input={{ style: { minWidth: 0 } }}
        value={value}
        selectedOptions={[value]}
        open={open}
        onOpenChange={(_, data) => setOpen(data.open)}
        onChange={({ target }) => {
          // Fluent opens the list for a key, and not for a paste.
          setOpen(true);
          onChange(target.value);
        }}
        onOptionSelect={(_, { optionValue }) => optionValue !== undefined && onChange(optionValue)}
      >
        {offered.map((name) => (
          <Option key={name}>{name}</Option>
        ))}
      </Combobox>
    </Field>
  );
}
