import type { Metric, Start } from './runners/runner.js';

/** `atLeast` bounds how many times faster this package is; `atMost`, how many times dearer. */
export type Target = { readonly atLeast: number } | { readonly atMost: number };

export interface Contestant {
  readonly name: string;
  readonly start: Start;
  readonly target?: Target;
  /** In place of `target`, for that metric. */
  readonly p95Target?: Target;
  /** Why this machine cannot run it, if so. It is then left out. */
  readonly whyAbsent?: () => string | undefined;
}

/** Each contestant warms up for `warmUp` ms, then has `rounds` turns of `turn` ms. */
export interface Schedule {
  readonly warmUp: number;
  readonly rounds: number;
  readonly turn: number;
}

export interface Measure {
  readonly id: string;
  readonly title: string;
  readonly metrics: readonly [Metric, ...Metric[]];
  readonly schedule: Schedule;
  /** This package, then what it is compared with. */
  readonly contestants: readonly [Contestant, ...Contestant[]];
  /** Runs no query, so it has one figure instead of three. */
  readonly isQueryless?: boolean;
  /** The page has its figures and its bars, and not only its ratios. */
  readonly isCharted?: boolean;
  /** Guards against a slowdown. The page has its rows only while they miss their target. */
  readonly isGuard?: boolean;
}

/** The measures without the rivals that cannot run here, and a list item about each of those. */
export function leaveOutAbsent(all: readonly Measure[]): { measures: Measure[]; notes: string[] } {
  const notes: string[] = [];
  const measures = all.map((measure): Measure => {
    const [ours, ...rivals] = measure.contestants;
    const present = rivals.filter(({ name, whyAbsent }) => {
      const reason = whyAbsent?.();
      if (reason) notes.push(`- ${name} is left out: ${reason}.`);
      return !reason;
    });
    return { ...measure, contestants: [ours, ...present] };
  });
  return { measures, notes };
}
