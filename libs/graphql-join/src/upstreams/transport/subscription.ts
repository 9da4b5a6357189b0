import type { ExecutionResult } from '@graphql-tools/utils';
import type { GraphQLError } from 'graphql';
import type { Cancellation } from './departure.js';

/** An open subscription at an upstream. */
export interface EventSource {
  /** Throws if the stream breaks. */
  readonly results: AsyncIterator<ExecutionResult, void>;
  /** Frees the connection, and so settles a pending read of `results`. */
  release(): Promise<void> | void;
}

const DONE = { done: true, value: undefined } as const;

/**
 * Gives a source's results until it ends, the reader returns, or one of the signals aborts.
 * A broken stream gives one last result with the error. It does not throw, as servers answer
 * that by closing the client's socket, with all its other subscriptions.
 */
export function iterateEvents(
  source: EventSource,
  signals: readonly (Cancellation | undefined)[],
  report: (error: unknown) => GraphQLError,
): AsyncIterableIterator<ExecutionResult> {
  let isOpen = true;
  const end = (): typeof DONE => {
    if (isOpen) void source.release();
    isOpen = false;
    for (const signal of signals) signal?.removeEventListener('abort', end);
    return DONE;
  };
  for (const signal of signals) signal?.addEventListener('abort', end);
  if (signals.some((signal) => signal?.aborted)) end();

  // An async generator would hold back return() until the pending next() has its event.
  return {
    async next() {
      if (!isOpen) return DONE;
      try {
        const step = await source.results.next();
        return step.done || !isOpen ? end() : step;
      } catch (error) {
        if (!isOpen) return DONE;
        end();
        return { done: false, value: { errors: [report(error)] } };
      }
    },
    return: () => Promise.resolve(end()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
