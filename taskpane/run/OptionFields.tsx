import { Field, Input, Link, Select } from "@fluentui/react-components";
import type { ReactElement, ReactNode } from "react";
import type { OptionSpec } from "../../src/tables/option-spec";
import { QUANTUM_OPTIONS } from "../../src/qaoa/options";
import { entriesStore, faultOf, isChanged } from "../state/settings";
import { useStore } from "../state/store";
import { Fold } from "../ui/Fold";
import { Hint } from "../ui/layout";

interface OptionFieldProps {
  readonly spec: OptionSpec;
  /** Puts it on one line and its help in a tooltip, where room is short. */
  readonly brief?: boolean;
  readonly unit?: string;
}

export function OptionField({ spec, brief, unit }: OptionFieldProps): ReactElement {
  const entries = useStore(entriesStore);
  const control = {
    value: entries[spec.key] ?? String(spec.default ?? ""),
    title: brief ? spec.help : undefined,
    onChange: (_: unknown, { value }: { value: string }) => entriesStore.set({ ...entries, [spec.key]: value }),
  };
  return (
    <Field
      label={spec.label}
      orientation={brief ? "horizontal" : "vertical"}
      hint={brief ? undefined : spec.help}
      validationMessage={faultOf(spec, entries)}
    >
      {spec.type === "choice" ? (
        <Select {...control}>
          {spec.choices.map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </Select>
      ) : (
        <Input
          {...control}
          inputMode={spec.type === "integer" ? "numeric" : "decimal"}
          placeholder={String(spec.default ?? "Automatic")}
          contentAfter={unit}
          style={{ minWidth: 0 }}
        />
      )}
    </Field>
  );
}

interface OptionFoldProps {
  readonly title: string;
  readonly hint?: string;
  readonly specs: readonly OptionSpec[];
  /** The settings of a fold among `children`, which count towards this one's changes. */
  readonly inner?: readonly OptionSpec[];
  readonly children?: ReactNode;
}

/** Settings folded away. The title counts those that are changed, so that none acts unseen. */
export function OptionFold({ title, hint, specs: own, inner = [], children }: OptionFoldProps): ReactElement {
  const entries = useStore(entriesStore);
  const specs = [...own, ...inner];
  const changed = specs.filter((spec) => isChanged(spec, entries)).length;
  const reset = (): void =>
    entriesStore.set(Object.fromEntries(Object.entries(entries).filter(([key]) => !specs.some((s) => s.key === key))));
  return (
    <Fold title={title} note={changed ? `${changed} changed` : undefined}>
      {hint && <Hint>{hint}</Hint>}
      {own.map((spec) => (
        <OptionField key={spec.key} spec={spec} />
      ))}
      {children}
      <Link onClick={reset} disabledFocusable={!changed}>
        Restore the defaults
      </Link>
    </Fold>
  );
}

export function QuantumFold(): ReactElement {
  const hint =
    "A simulated quantum circuit proposes more candidates, and each is checked like any other. The defaults suit most books.";
  return <OptionFold title="Quantum settings" hint={hint} specs={QUANTUM_OPTIONS} />;
}
