import type { Contestant } from '../contest.js';
import type { Result } from '../run-measure.js';
import type { Metric } from '../runners/runner.js';
import { figureOf, type Figure } from '../statistics.js';

/** One figure for each of the result's queries, or none where the contestant failed. */
export function figuresOf(
  { outcomes }: Result,
  contestant: Contestant,
  metric: Metric,
): (Figure | undefined)[] {
  return outcomes
    .filter((outcome) => outcome.contestant === contestant)
    .map(({ samples }) => (samples.length > 0 ? figureOf(samples, metric) : undefined));
}

export function formatNumber(value: number): string {
  return value.toLocaleString('en', { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
}
