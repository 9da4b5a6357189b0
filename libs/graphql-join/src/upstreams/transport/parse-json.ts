/** Every integer of up to 15 digits fits in a double. */
const SIXTEEN_DIGITS = /\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d\d/;
const LONG_INTEGER = /([:,[]\s*)(-?[1-9]\d{15,})(?=\s*[,\]}])/g;

/**
 * `JSON.parse`, except that an integer which would lose digits as a number stays text.
 * Rounded, two 64-bit keys could become one, and join the wrong rows.
 */
export function parseJson(text: string): unknown {
  return JSON.parse(SIXTEEN_DIGITS.test(text) ? quoteLongIntegers(text) : text);
}

function quoteLongIntegers(json: string): string {
  let position = 0;
  let isInString = false;
  return json.replace(LONG_INTEGER, (match, before: string, digits: string, offset: number) => {
    for (; position < offset; position++) {
      if (json[position] === '\\') position++;
      else if (json[position] === '"') isInString = !isInString;
    }
    return isInString || String(Number(digits)) === digits ? match : `${before}"${digits}"`;
  });
}
