import samples from "../../samples/index.json";

export type Sample = (typeof samples)[number];

/** The first is the one for a new user. */
export const SAMPLES: readonly Sample[] = samples;

export function fetchSampleFiles(folder: string, names: readonly string[]): Promise<File[]> {
  const fetchFile = async (name: string): Promise<File> => {
    const response = await fetch(`samples/${folder}/${name}`).catch(() => null);
    if (!response?.ok) throw new Error("The sample could not be fetched. Check the connection and try again.");
    return new File([await response.blob()], name);
  };
  return Promise.all(names.map(fetchFile));
}
