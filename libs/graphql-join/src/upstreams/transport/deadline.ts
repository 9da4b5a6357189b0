import { setMaxListeners } from 'node:events';
import type { Cancellation } from './departure.js';
import { Fault } from './fault.js';

/** Node fires a timer that is set for longer than this at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
const FIRST_BACKOFF_MS = 100;
const LONGEST_BACKOFF_MS = 1_000;

/** Starts some work, and may return a function that abandons it. */
type Step<T> = (
  resolve: (value: T) => void,
  reject: (reason: unknown) => void,
) => ((reason: Fault) => void) | void;

/**
 * The timeout and the cancellation of one call, whose steps run one after another.
 * An AbortController for each call would do the same, at several times the cost.
 */
export class Deadline {
  private readonly endsAt: number;
  private readonly timer: NodeJS.Timeout;
  private fault?: Fault;
  private interrupt?: (reason: Fault) => void;
  private readonly cancel = (): void => this.stop(new Fault('cancelled', 'cancelled'));

  constructor(
    timeoutMs: number,
    private readonly signal?: Cancellation,
  ) {
    this.endsAt = performance.now() + timeoutMs;
    this.timer = setTimeout(
      () => this.stop(new Fault('timeout', `no complete reply within ${timeoutMs} ms`)),
      Math.min(timeoutMs, LONGEST_TIMER_MS),
    );
    // All calls of one client request listen to the same signal.
    if (signal instanceof AbortSignal) setMaxListeners(0, signal);
    if (signal?.aborted) this.cancel();
    else signal?.addEventListener('abort', this.cancel);
  }

  run<T>(step: Step<T>): Promise<T> {
    if (this.fault) return Promise.reject(this.fault);
    return new Promise((resolve, reject) => {
      const abandon = step(resolve, reject);
      this.interrupt = (reason) => {
        reject(reason);
        abandon?.(reason);
      };
    });
  }

  race<T>(work: PromiseLike<T> | T): Promise<T> {
    const promise = Promise.resolve(work);
    // When the deadline has passed already, nothing else listens to it.
    promise.catch(() => undefined);
    return this.run((resolve, reject) => void promise.then(resolve, reject));
  }

  /** Tries again after each fault that `canRetry` accepts, as long as the pause fits in. */
  async retry<T>(
    attempt: () => Promise<T>,
    canRetry: (fault: Fault, retriesSoFar: number) => boolean,
  ): Promise<T> {
    for (let retries = 0; ; retries++) {
      try {
        return await attempt();
      } catch (error) {
        if (this.fault || !(error instanceof Fault) || !canRetry(error, retries)) throw error;
        const pauseMs = Math.max(error.details.retryAfterMs ?? 0, backoffMs(retries));
        if (performance.now() + pauseMs >= this.endsAt) throw error;
        await this.pause(pauseMs);
      }
    }
  }

  clear(): void {
    clearTimeout(this.timer);
    this.signal?.removeEventListener('abort', this.cancel);
  }

  private pause(ms: number): Promise<void> {
    return this.run((resolve) => {
      const timer = setTimeout(resolve, ms);
      return () => clearTimeout(timer);
    });
  }

  private stop(reason: Fault): void {
    this.fault ??= reason;
    this.interrupt?.(this.fault);
  }
}

/** Jittered, so that the calls that failed together do not come back together. */
function backoffMs(retries: number): number {
  return Math.min(FIRST_BACKOFF_MS * 2 ** retries, LONGEST_BACKOFF_MS) * (0.5 + Math.random() / 2);
}
