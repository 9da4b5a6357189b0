import { stacklessError } from '../engine/values/error-codes.js';
import {
  Failure,
  type ErrorSink,
  type PathKey,
  type PathedError,
} from '../engine/values/failure.js';
import { isArray, isObject } from '../engine/values/objects.js';

export interface Planting {
  readonly sink: ErrorSink;
  /** The response keys of scalars. A path that goes on below one is inside a JSON value. */
  readonly leafKeys: ReadonlySet<PathKey>;
  /** May keep the errors beside an object's data with that object. Their paths start at it. */
  readonly attach?: (object: object, errors: readonly PathedError[]) => void;
}

/**
 * Puts each error where it left a null, and adds those that left none to `besideData`. It copies only
 * what lies on the errors' paths, as an executor's result may be frozen or cached.
 */
export function plantErrors(
  planting: Planting,
  value: unknown,
  errors: readonly PathedError[],
  depth: number,
  besideData: PathedError[],
): unknown {
  if (value === null || value === undefined) return failureOf(planting.sink, errors, depth);
  const field = errors[0]?.path.findLast((key, index) => index < depth && typeof key === 'string');
  if (!isObject(value) || (!isArray(value) && planting.leafKeys.has(field ?? ''))) {
    for (const error of errors) besideData.push(error);
    return value;
  }

  const unplaced = planting.attach && !isArray(value) ? [] : besideData;
  const planted = new Map<string, unknown>();
  for (const [key, below] of groupByKey(errors, depth)) {
    if (key !== undefined && Object.hasOwn(value, key)) {
      planted.set(key, plantErrors(planting, value[key], below, depth + 1, unplaced));
    } else {
      for (const error of below) unplaced.push(error);
    }
  }
  if (isArray(value)) return value.map((item, index) => planted.get(String(index)) ?? item);
  const copy = Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, planted.get(key) ?? inner]),
  );
  if (unplaced !== besideData && unplaced.length > 0)
    planting.attach?.(copy, from(depth, unplaced));
  return copy;
}

/** Of the errors under one null, those of the last field are what caused it. */
export function failureOf(sink: ErrorSink, errors: readonly PathedError[], depth: number): Failure {
  const all = from(depth, errors);
  const below = all.at(-1)?.path ?? [];
  const causes = all.filter(({ path }) => path.join() === below.join());
  const thrown = new Set(sink.reachesClient ? causes.slice(0, 1) : causes);
  const others = all.filter((error) => !thrown.has(error));
  return new Failure(combine([...thrown]), below, false, { errors: others, sink });
}

/** A resolver can throw only one error, so several become one, with the first one's code. */
export function combine(errors: readonly PathedError[]): Error {
  const [first, second] = errors.map(({ error }) => error);
  if (first && !second) return first;
  const message = [...new Set(errors.map(({ error }) => error.message))].join('\n');
  return stacklessError(message, { originalError: first });
}

export function groupByKey(
  errors: readonly PathedError[],
  depth: number,
): Map<string | undefined, PathedError[]> {
  const groups = new Map<string | undefined, PathedError[]>();
  for (const error of errors) {
    const key = error.path[depth]?.toString();
    const group = groups.get(key);
    if (group) group.push(error);
    else groups.set(key, [error]);
  }
  return groups;
}

function from(depth: number, errors: readonly PathedError[]): PathedError[] {
  return errors.map(({ error, path }) => ({ error, path: path.slice(depth) }));
}
