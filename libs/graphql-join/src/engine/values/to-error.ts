import { locatedError } from 'graphql';

/** What was thrown as an `Error`, in the words that graphql-js has for a value that is none. */
export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const located = locatedError(thrown, undefined);
  return located.originalError ?? located;
}
