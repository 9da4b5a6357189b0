export const MAX_SOURCE_BYTES = 2 * 2 ** 20;
export const MAX_SCHEMA_BYTES = 16 * 2 ** 20;

/** Constants that interpolate each other can double in length at every step. */
export const MAX_TEXT_LENGTH = 2 ** 20;

/** Calls of helpers that are followed from one file. A helper may call itself. */
export const MAX_CALLS = 200;

export function inMebibytes(bytes: number): string {
  return `${bytes / 2 ** 20} MiB`;
}
