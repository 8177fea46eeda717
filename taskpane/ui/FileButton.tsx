import type { ButtonProps } from "@fluentui/react-components";
import type { ReactElement } from "react";
import { Action } from "./Action";

interface FileButtonProps extends Pick<ButtonProps, "appearance" | "disabled" | "icon" | "size"> {
  /** File endings, or "folder" for everything under one. */
  readonly accept: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
  readonly children: string;
}

/** The input is no part of the button, which may leave the page while the user is still choosing. */
function chooseFiles(accept: string, multiple: boolean, onFiles: (files: File[]) => void): void {
  const input = document.createElement("input");
  const choice = accept === "folder" ? { webkitdirectory: true } : { accept, multiple };
  Object.assign(input, { type: "file", hidden: true }, choice);
  input.addEventListener("cancel", () => input.remove());
  input.addEventListener("change", () => {
    input.remove();
    if (input.files?.length) onFiles([...input.files]);
  });
  document.body.append(input);
  input.click();
}

export function FileButton({ accept, multiple = false, onFiles, ...button }: FileButtonProps): ReactElement {
  return <Action {...button} run={() => chooseFiles(accept, multiple, onFiles)} />;
}
