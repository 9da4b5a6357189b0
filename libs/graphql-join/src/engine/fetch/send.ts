import type { SubqueryEvent } from '../settings.js';
import { isPromise } from '../values/maybe-promise.js';
import { toError } from '../values/to-error.js';
import type { RequestState } from './request-state.js';
import type { Reply, Upstream } from './upstream.js';

export interface Sent extends Reply {
  readonly durationMs: number;
}

// Only `onSubquery` is told a duration, and the clock is dear beside a small in-process call.
const clock = (): number => performance.now();
const noClock = (): number => 0;

/** Makes a call once the upstream has room for it. If it fails, each of its values is the error. */
export async function sendInTurn(
  request: RequestState,
  upstream: Upstream,
  parts: readonly unknown[],
  send: () => Promise<Reply>,
): Promise<Sent> {
  const semaphore = request.semaphoreOf(upstream);
  const turn = semaphore.acquire();
  if (turn) await turn;
  const now = request.graph.settings.onSubquery ? clock : noClock;
  const start = now();
  try {
    const { values, errors, stray, besideData } = await send();
    request.hasRemoteErrors ||= upstream.kind === 'remote' && errors.length > 0;
    return { values, errors, stray, besideData, durationMs: now() - start };
  } catch (thrown) {
    const error = toError(thrown);
    const values = parts.map(() => error);
    return { values, errors: [error], durationMs: now() - start };
  } finally {
    semaphore.release();
  }
}

/** Tells `onSubquery`, whose own failure is only logged. */
export function reportCall({ graph }: RequestState, event: SubqueryEvent): void {
  const { onSubquery, log } = graph.settings;
  const failed = (error: unknown): void => log(`onSubquery failed: ${toError(error).message}`);
  try {
    const result: unknown = onSubquery?.(event);
    if (isPromise(result)) result.then(undefined, failed);
  } catch (error) {
    failed(error);
  }
}
