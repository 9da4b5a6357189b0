import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../values/failure.js';
import { isArray, isObject } from '../values/objects.js';

// When a non-null field fails, a remote upstream nulls its row, key and all, and perhaps the whole
// list. Plain resolvers would fail only that row's parents. So the engine asks again for the keys
// alone, and lays that reply under the first to see whose rows were lost.

const LOST = Symbol('why only the keys of this row are known');

export function failureOfLostRow(row: unknown): Failure | undefined {
  return isObject(row) && LOST in row && row[LOST] instanceof Failure ? row[LOST] : undefined;
}

/** `path` is the wrappers between the root field and its rows. */
export function hasLostRows(value: unknown, path: readonly string[]): boolean {
  if (value instanceof Failure) return value.below.length > 0;
  if (isArray(value)) return value.some((item) => hasLostRows(item, path));
  const [step, ...rest] = path;
  return step !== undefined && isObject(value) && hasLostRows(value[step], rest);
}

/** The reply with each lost row's keys in its place, or unchanged if the two replies disagree. */
export function restoreLostRows(
  value: unknown,
  keysOnly: unknown,
  path: readonly string[],
): unknown {
  let agree = true;
  // An error is costly to make, so the rows that were only lost with another share one.
  const collateral = new Map<Error, Failure>();
  function partOf(whole: unknown, key: string | number): unknown {
    if (!(whole instanceof Failure)) return isObject(whole) ? whole[key] : undefined;
    if (whole.below[0] === key) return whole.at(key);
    const shared = collateral.get(whole.error) ?? whole.at(key);
    collateral.set(whole.error, shared);
    return shared;
  }

  function restore(full: unknown, keys: unknown, [step, ...rest]: readonly string[]): unknown {
    if (!isObject(keys) || keys instanceof Error) {
      agree &&= full === keys || full instanceof Error;
      return full instanceof Failure && full.isCollateral ? keys : full;
    }
    if (isArray(keys)) {
      agree &&= full instanceof Failure || (isArray(full) && full.length === keys.length);
      const path = step === undefined ? [] : [step, ...rest];
      return keys.map((item, index) => restore(partOf(full, index), item, path));
    }
    if (step !== undefined)
      return { ...keys, [step]: restore(partOf(full, step), keys[step], rest) };
    if (full instanceof Failure) return { ...keys, [LOST]: full };
    agree &&= Object.keys(keys).every((key) => isDeepStrictEqual(keys[key], partOf(full, key)));
    return full;
  }

  const restored = restore(value, keysOnly, path);
  return agree ? restored : value;
}

/** One failed row nulls a list of non-null rows, and it is that row's error that the client should get. */
export function listOrFailure(values: readonly unknown[]): unknown {
  const cause = values.findIndex((value) => value instanceof Failure && !value.isCollateral);
  const failure = cause < 0 ? undefined : values[cause];
  return failure instanceof Failure ? failure.under(cause) : values;
}
