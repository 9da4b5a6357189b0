import { GraphQLError } from 'graphql';
import { stacklessError } from '../engine/values/error-codes.js';
import type { PathKey, PathedError } from '../engine/values/failure.js';
import { isArray, isRecord } from '../engine/values/objects.js';
import { withoutPath } from '../engine/values/present.js';

/** `locations` point into a query that the client never saw, and a stack is the upstream's secret. */
const NOT_EXTENSIONS = new Set([
  ...['message', 'path', 'extensions', 'locations', 'stack', 'stacktrace', 'trace', 'http'],
  ...['name', 'nodes', 'source', 'positions', 'originalError'],
]);

/** One item of a reply's `errors`, in whatever form the upstream has for them. */
export function readError(error: unknown): PathedError {
  if (!isRecord(error)) return { error: stacklessError(String(error)), path: [] };
  const path = isArray(error.path) && error.path.every(isPathKey) ? error.path : [];
  if (error instanceof GraphQLError && error.originalError) {
    return { path, error: withoutPath(error) };
  }
  // GitHub has `type` beside the message, and AppSync has `errorType`.
  const others = Object.entries(error).filter(([key]) => !NOT_EXTENSIONS.has(key));
  const extensions = {
    ...Object.fromEntries(others),
    ...(isRecord(error.extensions) ? error.extensions : {}),
  };
  const message = typeof error.message === 'string' ? error.message : 'An error with no message.';
  return { path, error: stacklessError(message, { extensions }) };
}

function isPathKey(key: unknown): key is PathKey {
  return typeof key === 'string' || typeof key === 'number';
}
