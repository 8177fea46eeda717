/** Gives each table a name that is not taken. Tables and defined names share one namespace across a workbook. */
export function tableNamer(existing: readonly string[]): (name: string) => string {
  const taken = new Set(existing.map((name) => name.toLowerCase()));
  return (name) => {
    let unique = name;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${name}_${count}`;
    taken.add(unique.toLowerCase());
    return unique;
  };
}
