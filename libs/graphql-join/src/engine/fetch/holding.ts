import { isObject } from '../values/objects.js';
import { weightOf } from '../values/sizes.js';
import type { JoinRun } from './join-run.js';

/** Nothing tells how large the app's own objects are, so each counts as a row of usual width. */
const OWN_OBJECT = 10;

/** Counts rows that are kept while more replies are awaited. It gives their weight. */
export function hold({ budget, joinPlan }: JoinRun, rows: readonly unknown[]): number {
  let weight = 0;
  if (joinPlan.upstream.kind === 'remote') weight = weightOf(rows);
  else for (const row of rows) weight += isObject(row) ? OWN_OBJECT : 1;
  budget.hold(weight);
  return weight;
}

/**
 * Starts each task in a turn of its own. An upstream that answers at once then has one reply in
 * memory at a time, and a limit stops the calls that have not been made.
 */
export function inTurns<Item>(
  items: readonly Item[],
  task: (item: Item) => Promise<void>,
): Promise<unknown> {
  const [only] = items;
  if (only && items.length === 1) return task(only);
  const later = (item: Item): Promise<void> =>
    new Promise((resolve) => setImmediate(resolve)).then(() => task(item));
  return Promise.all(items.map(later));
}
