export function download(name: string, content: Uint8Array | string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // The browser may ask where to save it before it reads the link.
  setTimeout(() => URL.revokeObjectURL(link.href), 300_000);
}
