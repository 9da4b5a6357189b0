import { isAsyncIterable, mapAsyncIterator } from '@graphql-tools/utils';
import type { ExecutionResult } from 'graphql';
import { andThen, type MaybePromise } from '../values/maybe-promise.js';
import type { SideChannel } from './side-channel.js';

export type Outcome = ExecutionResult | AsyncIterable<ExecutionResult>;

/** Adds what the side channel holds to the executor's result. */
export function finishResult(result: ExecutionResult, channel: SideChannel): ExecutionResult {
  channel.placeCopies(result.data);
  const errors = channel.takeErrors();
  return errors.length > 0 ? { ...result, errors: [...(result.errors ?? []), ...errors] } : result;
}

/** The same for a result that may be a stream. */
export function finishEach(
  outcome: MaybePromise<Outcome>,
  channel: SideChannel,
): MaybePromise<Outcome> {
  return andThen(outcome, (settled): Outcome =>
    isAsyncIterable<ExecutionResult>(settled)
      ? mapAsyncIterator(settled, (result) => finishResult(result, channel))
      : finishResult(settled, channel),
  );
}
