/** Names match across tables whatever their case or padding. */
export function nameKey(name: string): string {
  if (/^(?:[!-~]+(?: [!-~]+)*)?$/.test(name)) return name.toLowerCase();
  return name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}
