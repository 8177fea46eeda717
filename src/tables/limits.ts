/** The largest book that we take. Anything beyond is refused before it is read. */
export const MAX_ROWS = 100_000;
export const MAX_AGREEMENTS = 2_000;
export const MAX_FILE_BYTES = 100 * 1024 * 1024;
