import { Batches, usesOf, type Batch, type BatchEntry } from '../match/batches.js';
import type { KeyGroup } from '../match/key-groups.js';
import { legReadersOf } from '../match/leg-reader.js';
import { sizeIn } from '../match/page-arguments.js';
import { endOf } from '../match/page-end.js';
import type { Parent } from '../match/parents.js';
import { Picker, wholly, type Picked } from '../match/picker.js';
import { nested } from '../match/probes.js';
import { afterLoss } from '../match/regroup.js';
import { badReply } from '../values/error-codes.js';
import { Failure } from '../values/failure.js';
import { all } from '../values/maybe-promise.js';
import { flatten } from '../values/nested-lists.js';
import { isArray } from '../values/objects.js';
import { hold, inTurns } from './holding.js';
import type { JoinRun } from './join-run.js';
import { PageFetcher } from './page-fetcher.js';
import { Halver } from './request-size.js';

/** Gives each key group the items in the places of its keys, and returns the objects among them. */
export async function runPositional(run: JoinRun, groups: readonly KeyGroup[]): Promise<Parent[]> {
  const { paging } = run.join;
  const [picker, batches] = [new Picker(run), new Batches(run)];
  const [fetcher, halver] = [new PageFetcher(run), new Halver()];
  const entries = groups.map(({ values }) => entriesFor(run, batches, values));
  const itemDepth = legReadersOf(run.joinPlan).first.listDepth - 1;
  const context = run.legContext();
  const parts = new Map<BatchEntry, Picked>();

  async function give(batch: Batch, itemAt: (index: number) => unknown): Promise<void> {
    const picked = await all(batch.map((_, at) => picker.read(itemAt(at), itemDepth, context)));
    batch.forEach((entry, at) => parts.set(entry, picked[at] ?? null));
    hold(
      run,
      picked.flatMap((part) => picker.valuesIn(part)),
    );
  }

  async function fetch(batch: Batch, round: number): Promise<void> {
    const args = batches.argumentsFor(batch);
    const page = await fetcher.fetch({ args, keyCount: batch.length, isShared: false });
    const { list } = page;
    if (isArray(list) && list.length === batch.length) return give(batch, (at) => list[at]);

    if (list instanceof Failure && typeof list.below[0] === 'number') {
      // One item has failed, and has nulled the list.
      await give(batch, (at) => list.at(at));
      const others = batch.toSpliced(list.below[0], 1);
      return void (await inTurns(afterLoss(others, round), (part) => fetch(part, round + 1)));
    }
    if (list instanceof Error) {
      const error = wholly(list);
      return halver.retry(list, batch, (half) => fetch(half, round)) ?? give(batch, () => error);
    }
    const length = isArray(list) ? list.length : 0;
    if (paging && length > 0 && length < batch.length && endOf(page, args, paging) === 'more') {
      return void (await inTurns(batches.split(batch, length), (part) => fetch(part, round)));
    }
    const problem = `it has ${length} items for ${batch.length} keys`;
    const error = badReply(run.joinPlan.upstream.name, problem);
    return give(batch, () => error);
  }

  const [first] = batches.entries;
  const pageSize = paging && first ? sizeIn(batches.argumentsFor([first]), paging) : Infinity;
  const maxKeys = Math.min(run.joinPlan.batchSize, pageSize, paging?.maxRows ?? Infinity);
  await inTurns(batches.split(batches.entries, maxKeys), (batch) => fetch(batch, 1));

  groups.forEach((group, index) => {
    const own = (entries[index] ?? []).map((entry) => parts.get(entry) ?? null);
    group.result = picker.valueOf(own, group.weight);
  });
  return picker.shown;
}

/** One entry for a tuple or a key, and one for each item of a list of keys. */
function entriesFor({ join }: JoinRun, batches: Batches, values: readonly unknown[]): BatchEntry[] {
  const [key] = usesOf(join);
  const each =
    key && !key.isInTuple && key.listDepth > 0
      ? flatten(values[key.column], key.listDepth).map((item) =>
          values.with(key.column, nested(item, key.listDepth)),
        )
      : [values];
  return each.flatMap((own) => batches.entryFor(own) ?? []);
}
