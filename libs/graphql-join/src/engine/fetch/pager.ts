import type { JoinPaging } from '../../language/paging/join-paging.js';
import {
  isFromEnd,
  isOnePage,
  isUnnumbered,
  limitIn,
  numberIn,
  progressOf,
  withValue,
  type RouteArgs,
} from '../match/page-arguments.js';
import { cursorOf, endOf, itemsOf } from '../match/page-end.js';
import { wholly } from '../match/picker.js';
import { limitExceeded } from '../values/error-codes.js';
import { isPromise, type MaybePromise } from '../values/maybe-promise.js';
import { maxFetchedRows } from './budget.js';
import type { JoinRun } from './join-run.js';
import { PageFetcher, type Page, type PageRequest } from './page-fetcher.js';
import { Trail } from './trail.js';

/** Later pages that one join may read: one for this many of `maxRows`, and some for each key group. */
const ROWS_PER_PAGE = 50;
const PAGES_PER_GROUP = 10;

export interface Reading extends PageRequest {
  /** The call cannot be made with fewer keys. */
  readonly isAlone: boolean;
}

/** Takes a page, whose list is no error. True if no more rows are needed. */
export type TakePage = (page: Page) => MaybePromise<boolean>;

/** Reads whole results: every page that one call of a join's root field has. */
export class Pager {
  private readonly fetcher: PageFetcher;
  private readonly maxPages: number;
  private pages = 0;

  constructor(
    private readonly run: JoinRun,
    groupCount: number,
  ) {
    const maxRows = maxFetchedRows(run.request.graph.settings.limits);
    this.fetcher = new PageFetcher(run);
    this.maxPages = Math.floor(maxRows / ROWS_PER_PAGE) + groupCount * PAGES_PER_GROUP;
  }

  /**
   * Gives `take` each page in turn. False if the reply was cut and a call with fewer keys is the next
   * thing to try. Rejects if a page fails, or if a call that is alone cannot be read to its end.
   */
  async read(reading: Reading, take: TakePage): Promise<boolean> {
    const page = await this.fetcher.fetch(reading);
    if (page.list instanceof Error) throw page.list;
    const { paging } = this.run;
    const taking = take(page);
    const hasEnough = isPromise(taking) ? await taking : taking;
    return hasEnough || !paging || this.readOn(paging, reading, page, take);
  }

  private async readOn(
    paging: JoinPaging,
    reading: Reading,
    first: Page,
    take: TakePage,
  ): Promise<boolean> {
    if (reading.isAlone && isOnePage(reading.args, paging)) return true;
    let [page, { args }] = [first, reading];
    // Rows are counted as they come, since a server may give smaller pages than it is asked for.
    let before = progressOf(args, paging);
    const limit = limitIn(args, paging);
    let room = reading.isAlone ? limit : Infinity;
    // Pages of one parent's limit would take long to get through the rows of all.
    const cursor = reading.isAlone || limit === Infinity ? paging.cursor : undefined;
    const trail = new Trail(this.run);
    for (;;) {
      const end = endOf(page, args, paging, before);
      before = { rows: before.rows + itemsOf(page).length, pages: before.pages + 1 };
      const isBaseUnknown = isUnnumbered(args, paging);
      room -= itemsOf(page).length;
      if (end === 'whole' || room <= 0) return true;
      if (cursor && (end === 'more' || cursorOf(page) !== null)) {
        args = withValue(args, cursor, cursor.type.parseValue(trail.follow(page)));
      } else if (reading.isAlone) {
        args = this.moved(paging, args, itemsOf(page).length);
        if (page === first) await trail.checkOverlap(page);
      } else {
        return false;
      }

      page = await this.laterPage({ ...reading, args });
      // Where pages count from 1, page 1 is the one that came without a number.
      if (isBaseUnknown && (await trail.isRepeat(page))) {
        args = this.moved(paging, args, itemsOf(page).length);
        page = await this.laterPage({ ...reading, args });
      }
      if (page.list === null && end === 'more')
        throw trail.fault('the page that it promised is null');
      if (!paging.cursor) await trail.checkOverlap(page);
      const isPastLimit = itemsOf(page).length > room;
      if (await take(isPastLimit ? { ...page, list: itemsOf(page).slice(0, room) } : page))
        return true;
    }
  }

  private moved(paging: JoinPaging, args: RouteArgs, count: number): RouteArgs {
    const { offset, pageNumber } = paging;
    const position = isFromEnd(args, paging) ? undefined : (offset ?? pageNumber);
    if (position && count > 0) {
      return withValue(args, position, numberIn(args, position) + (offset ? count : 1));
    }
    throw this.run.truncated(
      position
        ? 'it says that more rows follow, but gives none of them.'
        : `one key fills a page of ${count} rows, and there is no cursor or offset to move. ` +
            'Pass a literal limit that is enough for each parent, add @slice(limit:), or call a field that pages.',
    );
  }

  private async laterPage(request: PageRequest): Promise<Page> {
    if (++this.pages > this.maxPages) {
      throw limitExceeded(
        `"${this.run.join.coordinate}" has read more than ${this.maxPages} pages. Filter the rows, or ask for larger pages.`,
      );
    }
    const page = await this.fetcher.fetch(request);
    if (page.list instanceof Error) throw wholly(page.list);
    return page;
  }
}
