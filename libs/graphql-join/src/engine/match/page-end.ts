import type { JoinPaging } from '../../language/paging/join-paging.js';
import { isArray } from '../values/objects.js';
import { isFromEnd, progressOf, sizeIn, type Progress, type RouteArgs } from './page-arguments.js';

/** A list, with what its wrapper says about it. */
export interface ListPage {
  /** Null or an `Error` if that is what stands in its place. */
  readonly list: unknown;
  readonly hasNextPage?: unknown;
  readonly nextCursor?: unknown;
  readonly total?: unknown;
}

/** `more` if the wrapper says that rows follow, and `full` if only the page's length suggests it. */
export type PageEnd = 'whole' | 'more' | 'full';

/** The one rule for whether a reply may have been cut. */
export function endOf(
  page: ListPage,
  args: RouteArgs,
  paging: JoinPaging,
  before = progressOf(args, paging),
): PageEnd {
  const count = itemsOf(page).length;
  const isMore = isFromEnd(args, paging) ? undefined : saysMore(page, before, paging);
  if (isMore !== undefined) return isMore ? 'more' : 'whole';
  // More rows than were asked for show that the size is each key's, and not the reply's.
  const isFull = count === sizeIn(args, paging) || count >= (paging.maxRows ?? Infinity);
  return isFull ? 'full' : 'whole';
}

function saysMore(page: ListPage, before: Progress, paging: JoinPaging): boolean | undefined {
  const { hasNextPage, total } = page;
  const count = itemsOf(page).length;
  if (typeof hasNextPage === 'number') return hasNextPage > 0 && count > 0;
  if (paging.hasNextPage) return typeof hasNextPage === 'boolean' ? hasNextPage : undefined;
  if (paging.nextCursor?.isInconclusive) return (count > 0 && cursorOf(page) !== null) || undefined;
  if (paging.nextCursor) return cursorOf(page) !== null;
  if (total === null || total === undefined) return undefined;
  if (paging.total?.countsPages) return count > 0 && before.pages + 1 < Number(total);
  if (before.rows + count < Number(total)) return true;
  // A `count` may be that of this page.
  return paging.total?.path.at(-1) === 'count' ? undefined : false;
}

/** Where each edge has a cursor, that of the last. */
export function cursorOf({ nextCursor }: ListPage): unknown {
  const cursor = isArray(nextCursor) ? nextCursor.at(-1) : nextCursor;
  return cursor === '' ? null : (cursor ?? null);
}

export function itemsOf({ list }: ListPage): readonly unknown[] {
  return isArray(list) ? list : [];
}
