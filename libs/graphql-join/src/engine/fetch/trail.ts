import { isDeepStrictEqual } from 'node:util';
import { memoize1 } from '@graphql-tools/utils';
import { getNamedType } from 'graphql';
import type { JoinPlan } from '../match/context.js';
import { leafReader, type Read } from '../match/field-readers.js';
import { cursorOf, itemsOf, type ListPage } from '../match/page-end.js';
import { tokenOf, type Token } from '../match/tokens.js';
import { rowIdOf } from '../plan/join-selection.js';
import { badReply } from '../values/error-codes.js';
import { all } from '../values/maybe-promise.js';
import { isObject } from '../values/objects.js';
import type { JoinRun } from './join-run.js';

/** Some servers filter after paging, so an empty page is not the end. Endless ones are a fault. */
const MAX_IDLE_PAGES = 100;

const idReaderOf = memoize1(({ graph, join, keys }: JoinPlan): Read | null => {
  const node = rowIdOf(keys, join);
  const type = getNamedType(join.route[0]?.steps.at(-1)?.field.type);
  return node && type ? leafReader(graph, type.name, node) : null;
});

/** The pages that one call has had, for telling when they lead nowhere. */
export class Trail {
  private readonly seen = new Set<Token>();
  private idlePages = 0;
  private last?: readonly unknown[];

  constructor(private readonly run: JoinRun) {}

  /** The cursor of the next page. */
  follow(page: ListPage): unknown {
    const cursor = cursorOf(page);
    if (cursor === null || this.seen.has(tokenOf(cursor, true))) {
      throw this.fault('it has another page, but its cursor does not advance');
    }
    this.seen.add(tokenOf(cursor, true));
    this.idlePages = itemsOf(page).length > 0 ? 0 : this.idlePages + 1;
    if (this.idlePages >= MAX_IDLE_PAGES)
      throw this.fault(`${this.idlePages} empty pages in a row`);
    return cursor;
  }

  /** A row that comes on two pages has taken the place of one that comes on none. */
  async checkOverlap(page: ListPage): Promise<void> {
    const items = itemsOf(page);
    const ids = await this.idsOf(items);
    // Without ids, equal pages may be different rows of which the client asked for little.
    this.idlePages = !ids && isDeepStrictEqual(items, this.last) ? this.idlePages + 1 : 0;
    this.last = items;
    if (ids?.some((id) => this.seen.has(id)) || this.idlePages >= MAX_IDLE_PAGES) {
      throw this.run.truncated(
        'its pages overlap, so it ignores the offset or has no stable order. Sort the rows by a unique field in the join.',
      );
    }
    for (const id of ids ?? []) this.seen.add(id);
  }

  /** Whether a page has just the rows that have been seen. It takes ids to tell. */
  async isRepeat(page: ListPage): Promise<boolean> {
    const items = itemsOf(page);
    if (items.length === 0) return false;
    const ids = await this.idsOf(items);
    if (ids && this.seen.size > 0) {
      return ids.length === this.seen.size && ids.every((id) => this.seen.has(id));
    }
    throw this.run.truncated(
      'nothing tells whether its pages count from 0 or from 1. Pass the number of its first page in the join.',
    );
  }

  fault(problem: string): Error {
    return badReply(this.run.joinPlan.upstream.name, problem);
  }

  private async idsOf(items: readonly unknown[]): Promise<Token[] | undefined> {
    const read = idReaderOf(this.run.joinPlan);
    if (!read) return undefined;
    const rows = items.filter((item) => isObject(item) && !(item instanceof Error));
    const ids = (await all(rows.map((row) => read(row, this.run.readContext))))
      .filter((id) => id !== null && !(id instanceof Error))
      .map((id) => tokenOf(id, true));
    return ids.length > 0 && new Set(ids).size === ids.length ? ids : undefined;
  }
}
