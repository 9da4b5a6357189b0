import type { RowLayout } from '../../language/join.js';
import { Batches } from '../match/batches.js';
import type { KeyGroup } from '../match/key-groups.js';
import { Matcher } from '../match/matcher.js';
import type { Parent } from '../match/parents.js';
import { Picker, type Picked } from '../match/picker.js';
import { probesOf, type Probe } from '../match/probes.js';
import type { Row } from '../match/row-index.js';
import { windowOf } from '../match/window.js';
import { all } from '../values/maybe-promise.js';
import { Indexer } from './indexer.js';
import type { JoinRun } from './join-run.js';
import { Pager } from './pager.js';

/** Gives each key group its result, and returns the objects that those results show. */
export async function runBatched(
  run: JoinRun,
  layout: RowLayout,
  groups: readonly KeyGroup[],
): Promise<Parent[]> {
  const picker = run.join.pick.length > 0 ? new Picker(run) : undefined;
  const window = picker ? { start: 0, end: picker.rowsNeeded } : windowOf(run);
  const matcher = new Matcher(run, layout, window);
  const batches = new Batches(run);
  const probes = probesOf(run.join, layout, batches, groups);
  const pager = new Pager(run, groups.length);
  await new Indexer(run, layout, batches, pager, window.end, matcher.showsAllKept).fetchAll();

  if (picker) return pickFromMatches(run, picker, matcher, groups, probes);
  groups.forEach(
    (group, index) => (group.result = matcher.match(probes[index] ?? [], group.weight)),
  );
  return matcher.shown;
}

async function pickFromMatches(
  run: JoinRun,
  picker: Picker,
  matcher: Matcher,
  groups: readonly KeyGroup[],
  probes: readonly (readonly Probe[])[],
): Promise<Parent[]> {
  const matches = probes.map((each) => matcher.matchesOf(each));
  const distinct = new Set<Row>();
  for (const rows of new Set(matches)) {
    if (!(rows instanceof Error)) for (const row of rows) distinct.add(row);
  }
  const context = run.legContext();
  const rows = [...distinct];
  const parts = await all(rows.map((row) => picker.read(row.failure ?? row.object, 0, context)));
  const partOf = new Map<Row, Picked | undefined>(rows.map((row, index) => [row, parts[index]]));

  groups.forEach((group, index) => {
    const own = matches[index] ?? [];
    group.result =
      own instanceof Error
        ? own
        : picker.valueOf(
            own.map((row) => partOf.get(row) ?? null),
            group.weight,
          );
  });
  return picker.shown;
}
