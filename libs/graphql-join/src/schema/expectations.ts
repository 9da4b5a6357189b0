import { isArray, isObject, isRecord } from '../engine/values/objects.js';
import { optionError } from '../language/join-config-error.js';
import { suggestName } from '../language/reporter.js';

/** Gives what is wrong with the option at `path`. */
export type Check = (value: unknown, path: string) => string[];

export function mustBe(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, path) =>
    accepts(value) ? [] : [`"${path}" must be ${expected}, but got ${describe(value)}.`];
}

/** Never the text of a string, which may be a credential. */
function describe(value: unknown): string {
  if (typeof value === 'string') return value ? 'a string' : 'an empty string';
  if (typeof value === 'function') return 'a function';
  return isArray(value) ? 'an array' : isObject(value) ? 'an object' : String(value);
}

export const anything: Check = () => [];
export const anObject = mustBe('an object', isRecord);
export const aFunction = mustBe('a function', (value) => typeof value === 'function');
export const aString = mustBe('a string', (value) => typeof value === 'string');
export const text = mustBe(
  'a string that is not empty',
  (value) => typeof value === 'string' && value !== '',
);

export function wholeNumber(least: number, most: number): Check {
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  const isWhole = (value: number): boolean => Number.isInteger(value) || value === Infinity;
  return mustBe(
    `a whole number ${range}`,
    (value) => typeof value === 'number' && isWhole(value) && value >= least && value <= most,
  );
}

export function listOf(item: Check): Check {
  return (value, path) =>
    isArray(value)
      ? value.flatMap((each, index) => item(each, `${path}[${index}]`))
      : mustBe('an array', isArray)(value, path);
}

export function mapOf(item: Check): Check {
  return (value, path) =>
    isRecord(value)
      ? Object.entries(value).flatMap(([key, each]) => item(each, `${path}.${key}`))
      : anObject(value, path);
}

export function shape(
  checks: Readonly<Record<string, Check>>,
  required: readonly string[] = [],
): Check {
  return (value, path) => {
    if (!isRecord(value)) return anObject(value, path || 'options');
    const known = Object.keys(checks);
    return [...new Set([...required, ...Object.keys(value)])].flatMap((key) => {
      const at = path ? `${path}.${key}` : key;
      if (!known.includes(key)) {
        return `Unknown option "${at}".${suggestName(key, known) || ` Use ${known.join(', ')}.`}`;
      }
      return value[key] === undefined && !required.includes(key)
        ? []
        : (checks[key]?.(value[key], at) ?? []);
    });
  };
}

export function throwIfAny(problems: readonly string[]): void {
  if (problems.length > 0) throw optionError(...problems);
}
