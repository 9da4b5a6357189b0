import type { RowLayout } from '../../language/join.js';
import type { Batch, Batches } from '../match/batches.js';
import { canBatch, limitIn } from '../match/page-arguments.js';
import { afterCut, afterLoss, lostOnlyWithOthers, withDistinctKeys } from '../match/regroup.js';
import { RowIndex } from '../match/row-index.js';
import { andThen, type MaybePromise } from '../values/maybe-promise.js';
import { toError } from '../values/to-error.js';
import { hold, inTurns } from './holding.js';
import type { JoinRun } from './join-run.js';
import { rowsOfPage, type Page } from './page-fetcher.js';
import type { Pager } from './pager.js';
import { Halver } from './request-size.js';

/** Gives each entry of a batch the index that has all its rows. */
export class Indexer {
  private readonly halver = new Halver();
  /** With one reply there is nothing to count before its rows are matched. */
  private isCounting = false;
  private keptRows = 0;
  private limit = Infinity;

  constructor(
    private readonly run: JoinRun,
    private readonly layout: RowLayout,
    private readonly batches: Batches,
    private readonly pager: Pager,
    private readonly rowsNeeded: number,
    private readonly showsAllKept: boolean,
  ) {}

  fetchAll(): Promise<unknown> {
    const { batches } = this;
    const { join } = this.run;
    const { entries } = batches;
    const { paging } = this.run;
    const args = paging && entries[0] && batches.argumentsFor([entries[0]]);
    const isEachAlone = args && !canBatch(args, paging);
    if (args) this.limit = limitIn(args, paging);
    const groups = isEachAlone ? entries.map((entry) => [entry]) : withDistinctKeys(join, entries);
    // `flatMap` has no fast path in V8, and this runs for every join.
    const calls: Batch[] = [];
    for (const group of groups) for (const batch of batches.split(group)) calls.push(batch);
    this.isCounting = calls.length > 1 || paging !== undefined;
    return inTurns(calls, (batch) => this.fetch(batch, groups.length > 1, 1));
  }

  private async fetch(batch: Batch, isShared: boolean, round: number): Promise<void> {
    const { run, batches } = this;
    const index = new RowIndex(run, this.layout, this.rowsNeeded, this.limit);
    for (const entry of batch) {
      index.lookFor(entry.tokens);
      entry.index = index;
    }

    let [rows, weight, served] = [0, 0, 0];
    const take = (page: Page): MaybePromise<boolean> =>
      andThen(this.add(page, index), (kept) => {
        if (!this.isCounting) return true;
        rows += kept.length;
        this.keptRows += kept.length;
        weight += hold(run, kept);
        if (this.showsAllKept) run.budget.expectRows(this.keptRows);
        while (served < batch.length && index.hasEnough(batch[served]?.tokens)) served++;
        return served === batch.length;
      });

    let isWhole = true;
    try {
      const [args, keyCount] = [batches.argumentsFor(batch), batches.keyCountOf(batch)];
      const isAlone = batch.length === 1;
      isWhole = await this.pager.read({ args, keyCount, isShared, isAlone }, take);
    } catch (error) {
      index.cutError = toError(error);
      const halves = this.halver.retry(error, batch, (half) => this.fetch(half, false, round));
      if (halves) return halves;
    }
    if (run.budget.refusal || (isWhole && !index.hasLostRows)) return;

    const done = isWhole ? batch : batch.filter(({ tokens }) => index.hasEnough(tokens));
    const innocent = index.hasLostRows ? lostOnlyWithOthers(done, index) : [];
    const again = innocent.length < batch.length ? afterLoss(innocent, round) : [];
    // Most of these rows come again, and would be counted twice.
    this.keptRows -= rows;
    run.budget.hold(-weight);
    await Promise.all([
      inTurns(again, (part) => this.fetch(part, isShared, round + 1)),
      isWhole || inTurns(afterCut(batches, batch, index), (part) => this.fetch(part, true, round)),
    ]);
  }

  private add(page: Page, index: RowIndex): MaybePromise<unknown[]> {
    const { stray, hasLostRows } = page;
    return andThen(rowsOfPage(this.run.joinPlan, page), (items) =>
      index.add({ items, stray, hasLostRows }),
    );
  }
}
