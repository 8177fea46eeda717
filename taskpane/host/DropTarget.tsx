import { makeStyles, tokens, typographyStyles } from "@fluentui/react-components";
import { type ReactElement, useEffect, useState } from "react";
import { activityStore, messageOf, noticeStore } from "../state/activity";
import { tabStore } from "../state/tab";
import { openFiles } from "./browser-host";
import { hostStore } from "./host";

const useStyles = makeStyles({
  veil: {
    ...typographyStyles.subtitle1,
    position: "fixed",
    inset: tokens.spacingHorizontalM,
    zIndex: 2,
    display: "grid",
    placeItems: "center",
    pointerEvents: "none",
    color: tokens.colorBrandForeground2,
    backgroundColor: tokens.colorBrandBackground2,
    border: `${tokens.strokeWidthThick} dashed ${tokens.colorBrandStroke1}`,
    borderRadius: tokens.borderRadiusXLarge,
  },
});

async function csvFilesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((found, failed) => reader.readEntries(found, failed));
  const entries: FileSystemEntry[] = [];
  for (let batch = await next(); batch.length; batch = await next()) entries.push(...batch);
  const tables = entries.filter((entry) => entry.isFile && /^[^.].*\.csv$/i.test(entry.name)) as FileSystemFileEntry[];
  if (!tables.length) throw new Error(`The folder ${folder.name} holds no CSV files.`);
  return Promise.all(tables.map((entry) => new Promise<File>((found, failed) => entry.file(found, failed))));
}

async function openDropped({ items, files }: DataTransfer): Promise<void> {
  if (activityStore.get()) throw new Error("CRHO is busy. Drop the book again once it has finished.");
  const entry = items.length === 1 ? items[0].webkitGetAsEntry() : null;
  const chosen = entry?.isDirectory ? await csvFilesIn(entry as FileSystemDirectoryEntry) : [...files];
  tabStore.set("book");
  await openFiles(chosen);
}

/** Outside Excel the whole page takes a dropped book. Inside, a drop is ignored, or it would replace the pane. */
export function DropTarget(): ReactElement | null {
  const styles = useStyles();
  const [over, setOver] = useState(false);
  useEffect(() => {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (hostStore.get()?.live !== null) return;
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type !== "drop") return;
      openDropped(event.dataTransfer).catch((error) => noticeStore.set({ intent: "error", text: messageOf(error) }));
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, handle, listening);
    return () => listening.abort();
  }, []);
  return over ? <div className={styles.veil}>Drop to open the book</div> : null;
}
