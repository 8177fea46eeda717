import type { ButtonProps } from "@fluentui/react-components";
import { type ReactElement, useRef } from "react";
import { Action } from "./Action";

interface FileButtonProps extends Pick<ButtonProps, "appearance" | "disabled" | "icon" | "size"> {
  /** File endings, or "folder" for everything under one. */
  readonly accept: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
  readonly children: string;
}

export function FileButton({ accept, multiple, onFiles, ...button }: FileButtonProps): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Action {...button} run={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        {...(accept === "folder" ? { webkitdirectory: "" } : { accept, multiple })}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Otherwise choosing the same file again, after mending it, would raise no event.
          target.value = "";
          if (files.length) onFiles(files);
        }}
      />
    </>
  );
}
