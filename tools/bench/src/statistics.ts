import type { Metric, Sample } from './runners/runner.js';

export interface Figure {
  readonly value: number;
  /** Half the interquartile range of the turns, as a fraction of the value. */
  readonly spread?: number;
}

export function figureOf(samples: readonly Sample[], metric: Metric): Figure {
  if (metric === 'p95') {
    const latencies = samples.flatMap((sample) => sample.latencies ?? []);
    return { value: quantile(latencies, 0.95) };
  }
  const values = samples.flatMap((sample) => sample[metric] ?? []);
  const value = quantile(values, 0.5);
  if (values.length === 1) return { value };
  return { value, spread: (quantile(values, 0.75) - quantile(values, 0.25)) / 2 / value };
}

/** By nearest rank. */
function quantile(values: readonly number[], fraction: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.ceil(values.length * fraction) - 1];
  if (value === undefined) throw new Error('A figure needs at least one sample.');
  return value;
}
