import { InputError } from '../../language-server/src/input-error.js';

/** Checks the value of `--format`. Left out, it is the first of the formats. */
export function chooseFormat<Format extends string>(
  given: string | undefined,
  formats: readonly [Format, ...Format[]],
): Format {
  const format = given === undefined ? formats[0] : formats.find((name) => name === given);
  if (format) return format;
  throw new InputError(`--format must be one of ${formats.join(', ')}, but got "${given}".`);
}
