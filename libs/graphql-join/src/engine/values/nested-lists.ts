import { all, isPromise, type MaybePromise } from './maybe-promise.js';
import { isArray, isObject } from './objects.js';
import { toError } from './to-error.js';

// The engine passes results around with an `Error` in place of whatever failed, at any depth, as
// resolvers may. `listDepth` says how many lists deep a value is, since a scalar can be an array.

export { listDepthOf } from '../../language/value-path.js';

/** Waits for a value and its items, and makes arrays of other iterables. It never rejects. */
export function settle(value: unknown, listDepth: number): MaybePromise<unknown> {
  if (isPromise(value)) {
    return Promise.resolve(value).then((settled) => settle(settled, listDepth), toError);
  }
  if (listDepth === 0 || !isIterable(value)) return value;
  try {
    const items = isArray(value) ? value : [...value];
    if (listDepth === 1 && !items.some(isPromise)) return items;
    return all(items.map((item) => settle(item, listDepth - 1)));
  } catch (error) {
    return toError(error);
  }
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** The items of a settled value, without the nulls. */
export function flatten(value: unknown, listDepth: number, items?: unknown[]): unknown[] {
  const isFlat = !items && listDepth === 1 && isArray(value);
  if (isFlat && !value.includes(null) && !value.includes(undefined)) return value.slice();
  items ??= [];
  if (value === null || value === undefined) return items;
  if (listDepth === 0 || value instanceof Error) items.push(value);
  else if (isArray(value)) for (const item of value) flatten(item, listDepth - 1, items);
  else items.push(notAList());
  return items;
}

/** Maps the items of a settled value, and keeps its lists, nulls and errors. */
export function mapItems(
  value: unknown,
  listDepth: number,
  map: (item: unknown) => unknown,
): unknown {
  if (value === null || value === undefined) return null;
  if (value instanceof Error) return value;
  if (listDepth === 0) return map(value);
  return isArray(value) ? value.map((item) => mapItems(item, listDepth - 1, map)) : notAList();
}

export function firstError(value: unknown, listDepth: number): Error | undefined {
  if (value instanceof Error) return value;
  if (listDepth === 0 || !isArray(value)) return undefined;
  for (const item of value) {
    const error = firstError(item, listDepth - 1);
    if (error) return error;
  }
  return undefined;
}

export function countErrors(value: unknown, listDepth: number): number {
  if (listDepth === 0 || !isArray(value)) return value instanceof Error ? 1 : 0;
  return value.reduce((total: number, item) => total + countErrors(item, listDepth - 1), 0);
}

export function notAList(): Error {
  return new Error('A resolver returned something other than a list for a list field.');
}

/** How many of the values, or of their items, are neither null nor an error. */
export function countRows(values: readonly unknown[]): number {
  return values.flat().filter((row) => row !== null && row !== undefined && !(row instanceof Error))
    .length;
}
