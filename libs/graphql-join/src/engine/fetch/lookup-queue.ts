import { halvesOf } from '../match/regroup.js';
import type { Args } from '../values/arguments.js';
import { Failure } from '../values/failure.js';
import { countRows } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';
import type { Call } from './call.js';
import type { JoinRun } from './join-run.js';
import { Halver, RequestRoom } from './request-size.js';
import type { Sent } from './send.js';

/** So few look-ups that share their selection fit any request, and measuring them takes time. */
const FEW_LOOKUPS = 16;

/** How long look-ups wait for those that are still in a guard, such as one that queues. */
const GUARD_WAIT_MS = 50;

/** If waiting brings none this often in a row, the others are themselves waiting for a reply. */
const MAX_IDLE_WAITS = 2;

export interface Answer {
  readonly value: unknown;
  /** The request that it came in. */
  readonly sent: Sent;
}

interface Lookup {
  readonly args: Args;
  readonly keyCount: number;
  readonly resolve: (answer: Answer) => void;
}

/** Sends the look-ups of one turn together, after each has passed its guards by itself. */
export class LookupQueue {
  private queue: Lookup[] = [];
  private readonly halver = new Halver();
  private inGuards = 0;
  private idleWaits = 0;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly run: JoinRun,
    private readonly call: Call,
  ) {}

  /** Tells of a look-up that enters its guards. Call the result when it has passed or failed them. */
  expect(): () => void {
    let isInGuards = true;
    this.inGuards++;
    return () => {
      if (!isInGuards) return;
      isInGuards = false;
      if (--this.inGuards > 0 || !this.timer) return;
      clearTimeout(this.timer);
      this.timer = undefined;
      setImmediate(() => this.flush());
    };
  }

  add(args: Args, keyCount: number): Promise<Answer> {
    return new Promise((resolve) => {
      if (this.queue.push({ args, keyCount, resolve }) === 1) setImmediate(() => this.gather());
    });
  }

  private gather(): void {
    if (this.inGuards === 0 || this.idleWaits >= MAX_IDLE_WAITS) return this.flush();
    const atFirst = this.queue.length;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.idleWaits = this.queue.length > atFirst ? 0 : this.idleWaits + 1;
      this.flush();
    }, GUARD_WAIT_MS);
  }

  private flush(): void {
    const { batchSize, maxKeyBytes, upstream } = this.run.joinPlan;
    const { subquery } = this.call;
    const lookups = this.queue;
    this.queue = [];
    const isFew = keysOf(lookups) <= FEW_LOOKUPS && !subquery.root.variables?.length;
    const newRoom = (): RequestRoom | undefined =>
      maxKeyBytes < Infinity && !isFew ? new RequestRoom(subquery) : undefined;

    let [request, keys, room] = [new Array<Lookup>(), 0, newRoom()];
    for (const lookup of lookups) {
      keys += lookup.keyCount;
      const hasRoom = room?.take(lookup.args) ?? true;
      if (
        request[0] &&
        (!hasRoom || keys > batchSize || request.length >= upstream.lookupsPerCall)
      ) {
        void this.send(request, false);
        [request, keys, room] = [[], lookup.keyCount, newRoom()];
        room?.take(lookup.args);
      }
      request.push(lookup);
    }
    void this.send(request, false);
  }

  private async send(lookups: readonly Lookup[], isRetry: boolean): Promise<void> {
    if (lookups.length === 0) return;
    const sent = await this.call.send(lookups.map(({ args }) => args));
    if (this.call.isObserved) this.call.report([sent], keysOf(lookups), this.rowsIn(sent));
    const halves = this.halver.retry(sent.errors[0], lookups, (half) => this.send(half, isRetry));
    if (halves) return halves;

    // One look-up that fails on a non-null field nulls the whole reply. The others are asked again.
    const lost = lookups.filter(({ resolve }, index) => {
      const value = sent.values[index];
      if (value instanceof Failure && value.isCollateral) return true;
      resolve({ value, sent });
      return false;
    });
    // A server may name just one culprit a call, so halving keeps the rounds few if there are many.
    await Promise.all((isRetry ? halvesOf(lost) : [lost]).map((part) => this.send(part, true)));
  }

  private rowsIn({ values }: Sent): number {
    const wrappers = this.run.join.route[0]?.steps.slice(1) ?? [];
    const listIn = (value: unknown): unknown =>
      wrappers.reduce((outer, { field }) => (isObject(outer) ? outer[field.name] : null), value);
    return countRows(values.map(listIn));
  }
}

function keysOf(lookups: readonly Lookup[]): number {
  return lookups.reduce((total, { keyCount }) => total + keyCount, 0);
}
