import type { ReactElement } from "react";
import { FileButton } from "../ui/FileButton";
import { IMPORT_FILES, startImport } from "./state";

export function ImportButton({ size }: { readonly size?: "small" }): ReactElement {
  return (
    <FileButton size={size} accept={IMPORT_FILES} multiple onFiles={startImport}>
      Import CDM agreements
    </FileButton>
  );
}
