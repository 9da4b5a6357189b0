import type { Args } from '../values/arguments.js';
import { Failure } from '../values/failure.js';
import { countRows } from '../values/nested-lists.js';
import type { Call } from './call.js';

interface Lookup {
  readonly args: Args;
  readonly resolve: (value: unknown) => void;
}

/** Sends the look-ups of one level together, after each has passed its guards by itself. */
export class LookupQueue {
  private queue: Lookup[] = [];

  constructor(
    private readonly call: Call,
    private readonly perCall: number,
  ) {}

  add(args: Args): Promise<unknown> {
    return new Promise((resolve) => {
      this.queue.push({ args, resolve });
      if (this.queue.length >= this.perCall) this.flush();
      else if (this.queue.length === 1) setImmediate(() => this.flush());
    });
  }

  private flush(): void {
    void this.send(this.queue, false);
    this.queue = [];
  }

  private async send(lookups: readonly Lookup[], isRetry: boolean): Promise<void> {
    if (lookups.length === 0) return;
    const sent = await this.call.send(lookups.map(({ args }) => args));
    if (this.call.isObserved) this.call.report([sent], lookups.length, countRows(sent.values));

    // One look-up that fails on a non-null field nulls the whole reply. The others are asked again.
    const lost = lookups.filter(({ resolve }, index) => {
      const value = sent.values[index];
      if (value instanceof Failure && value.isCollateral) return true;
      resolve(value);
      return false;
    });
    // A server may name just one culprit a call, so halving keeps the rounds few if there are many.
    const half = isRetry ? Math.ceil(lost.length / 2) : lost.length;
    await Promise.all([this.send(lost.slice(0, half), true), this.send(lost.slice(half), true)]);
  }
}
