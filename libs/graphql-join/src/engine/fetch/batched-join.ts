import type { RowLayout } from '../../language/join.js';
import { Batches, type BatchEntry } from '../match/batches.js';
import type { KeyGroup } from '../match/key-groups.js';
import { Matcher } from '../match/matcher.js';
import type { Parent } from '../match/parents.js';
import { probesOf, rowsOf, type Probe } from '../match/probes.js';
import { indexRows, type RowIndex } from '../match/row-index.js';
import { toError } from '../values/to-error.js';
import type { JoinRun } from './join-run.js';
import { readPages } from './read-pages.js';

/** Each round finds at least one failing row. Past this many, the rest of the batch fails too. */
const MAX_RECOVERY_ROUNDS = 10;

/** Gives each key group its result, and returns the rows that those results show. */
export async function runBatched(
  run: JoinRun,
  layout: RowLayout,
  groups: readonly KeyGroup[],
): Promise<Parent[]> {
  const matcher = new Matcher(run, layout);
  const batches = new Batches(run);
  const probes = probesOf(run.join, layout, batches, groups);

  async function fetchBatch(batch: readonly BatchEntry[], round: number): Promise<void> {
    let index: RowIndex | Error;
    try {
      const fetched = await readPages(
        run,
        layout,
        batches.argumentsFor(batch),
        batches.keyCountOf(batch),
      );
      index = await indexRows(run, layout, fetched);
    } catch (error) {
      index = toError(error);
    }
    for (const entry of batch) entry.index = index;
    if (index instanceof Error || !index.hasLostRows || round === MAX_RECOVERY_ROUNDS) return;

    const innocent = lostOnlyWithOthers(probes.flat().filter(({ entry }) => entry.index === index));
    if (innocent.length > 0 && innocent.length < batch.length)
      await fetchBatch(innocent, round + 1);
  }

  const fetches = batches.split().map((batch) => fetchBatch(batch, 1));
  await (fetches.length === 1 ? fetches[0] : Promise.all(fetches));
  groups.forEach(
    (group, index) => (group.result = matcher.match(probes[index] ?? [], group.weight)),
  );
  return matcher.shown;
}

/** The entries whose rows were lost, though none of them failed. */
function lostOnlyWithOthers(probes: readonly Probe[]): BatchEntry[] {
  const [lost, failed] = [new Set<BatchEntry>(), new Set<BatchEntry>()];
  for (const probe of probes) {
    for (const { failure } of rowsOf(probe)) {
      if (failure) (failure.isCollateral ? lost : failed).add(probe.entry);
    }
  }
  return [...lost].filter((entry) => !failed.has(entry));
}
