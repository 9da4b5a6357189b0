import type { ExecutionResult } from '@graphql-tools/utils';
import { GraphQLError } from 'graphql';
import type { Reply } from '../engine/fetch/upstream.js';
import { missingField, stacklessError } from '../engine/values/error-codes.js';
import { Failure, withoutPath, type PathKey } from '../engine/values/failure.js';
import { isArray, isObject } from '../engine/values/objects.js';

interface PathedError {
  readonly error: Error;
  readonly path: readonly PathKey[];
}

/** Takes the values at `keys` out of a result, with each error put where it left a null. */
export function readResult(
  upstream: string,
  result: ExecutionResult,
  keys: readonly string[],
): Reply {
  const data: unknown = result.data;
  const pathed = (result.errors ?? []).map(readError);
  const errors = pathed.map(({ error }) => error);
  const byKey = groupBy(pathed, 0);
  const stray = combine(pathed.filter(({ path }) => !keys.some((key) => key === path[0])));
  const culprit = pathed.findLast(({ path }) => keys.some((key) => key === path[0]));

  const values = keys.map((key) => {
    const value = isObject(data) ? data[key] : undefined;
    const own = byKey.get(key);
    if (own) return plant(value, own, 1);
    if (value !== undefined) return value ?? stray ?? null;
    if (culprit && !isObject(data)) return new Failure(culprit.error, [], true);
    if (stray) return stray;
    const error = missingField(upstream);
    errors.push(error);
    return error;
  });
  return { values, errors, stray: isObject(data) ? stray : undefined };
}

// An executor may give plain objects. Locations are dropped: they point into the sub-query.
function readError(error: GraphQLError): PathedError {
  const path = error.path ?? [];
  if (error instanceof GraphQLError && error.originalError) {
    return { path, error: withoutPath(error) };
  }
  return { path, error: stacklessError(error.message, { extensions: error.extensions }) };
}

/** A field can fail with only one error, so several become one, with the first one's code. */
function combine(errors: readonly PathedError[]): Error | undefined {
  const [first, second] = errors.map(({ error }) => error);
  if (!second) return first;
  const message = [...new Set(errors.map(({ error }) => error.message))].join('\n');
  return stacklessError(message, { originalError: first });
}

/** Copies only what lies on the errors' paths, as an executor's result may be frozen or cached. */
function plant(value: unknown, errors: readonly PathedError[], depth: number): unknown {
  // Of the errors under one null, the last is the one that caused it.
  const last = errors.at(-1);
  if (!last) return value;
  if (!isObject(value)) return new Failure(last.error, last.path.slice(depth));

  const planted = new Map<PathKey | undefined, unknown>();
  for (const [key, below] of groupBy(errors, depth)) {
    if (key === undefined || !Object.hasOwn(value, key))
      return new Failure(below[0]?.error ?? last.error);
    planted.set(String(key), plant(value[key], below, depth + 1));
  }
  if (isArray(value)) return value.map((item, index) => planted.get(String(index)) ?? item);
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [key, planted.get(key) ?? inner]),
  );
}

function groupBy(
  errors: readonly PathedError[],
  depth: number,
): Map<PathKey | undefined, PathedError[]> {
  const groups = new Map<PathKey | undefined, PathedError[]>();
  for (const error of errors) {
    const group = groups.get(error.path[depth]);
    if (group) group.push(error);
    else groups.set(error.path[depth], [error]);
  }
  return groups;
}
