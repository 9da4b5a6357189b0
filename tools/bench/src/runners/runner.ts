import type { QueryName } from '../workload/queries.js';
import type { Child } from './child.js';

export type Metric = 'ms' | 'cpu' | 'megabytes' | 'perSecond' | 'p95';

/** One turn's figures. Latencies are pooled over all turns to give `p95`. */
export type Sample = Partial<Record<Exclude<Metric, 'p95'>, number>> & {
  readonly latencies?: readonly number[];
};

/** One contestant at one query. */
export interface Runner {
  /** Throws unless the answer is right. */
  check(): Promise<void>;
  /** Works for about `duration` milliseconds, and at least once. */
  sample(duration: number): Promise<Sample>;
}

/** The processes of one measure, which are all stopped when it ends. */
export interface Arena {
  /** Starts a process that is measured. */
  spawn(script: string): Child;
  /** Creates something once for all contestants. */
  shared<Value>(create: (arena: Arena) => Value): Value;
}

/** Starts a contestant. */
export type Start = (arena: Arena) => Promise<(query: QueryName) => Runner>;
