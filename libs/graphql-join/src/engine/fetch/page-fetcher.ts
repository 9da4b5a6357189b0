import type { JoinPlan } from '../match/context.js';
import { legReadersOf, readLegs, type LegContext } from '../match/leg-reader.js';
import { hasLostRows, restoreLostRows } from '../match/lost-rows.js';
import type { RouteArgs } from '../match/page-arguments.js';
import type { ListPage } from '../match/page-end.js';
import { innerVariables } from '../match/route-arguments.js';
import { INNER_VARIABLES, type Args } from '../values/arguments.js';
import { andThen, isPromise, type MaybePromise } from '../values/maybe-promise.js';
import { countRows, flatten, listDepthOf, settle } from '../values/nested-lists.js';
import type { Call } from './call.js';
import type { JoinRun } from './join-run.js';
import { LookupQueue } from './lookup-queue.js';
import type { Sent } from './send.js';

export interface PageRequest {
  readonly args: RouteArgs;
  readonly keyCount: number;
  /** It is one of many small calls, which wait for the end of the turn and share a request. */
  readonly isShared: boolean;
}

export interface Page extends ListPage {
  /** The root field's value. */
  readonly value: unknown;
  /** For reading further down, if the join has fields below the root field. */
  readonly context: LegContext | undefined;
  readonly stray: Error | undefined;
  /** Some of the rows are only their keys. */
  readonly hasLostRows: boolean;
}

/** The rows at the end of the join's route, out of whatever lists lie between. */
export function rowsOfPage(
  plan: JoinPlan,
  { list, context }: Page,
): MaybePromise<readonly unknown[]> {
  const { first, toRows } = legReadersOf(plan);
  const listDepth = toRows.reduce((depth, leg) => depth + leg.listDepth, first.listDepth);
  const lists = context ? readLegs(toRows, list, first.listDepth, context) : list;
  return andThen(lists, (value) => flatten(value, listDepth));
}

/** Makes a join's calls, each through the root field's guards, and finds the first list in the reply. */
export class PageFetcher {
  private keysOnly?: Call;
  private queues?: Map<Call, LookupQueue>;

  constructor(readonly run: JoinRun) {}

  /** It never rejects: an error stands in place of the list. */
  async fetch(request: PageRequest, call = this.run.call): Promise<Page> {
    const { run } = this;
    const { join, joinPlan } = run;
    const { args, keyCount } = request;
    let inner = innerVariables(joinPlan, args);
    const queue = request.isShared && joinPlan.upstream.lookupsPerCall > 1 && this.queueOf(call);
    const leaveGuards = queue && joinPlan.upstream.guard ? queue.expect() : undefined;
    const sent: Sent[] = [];
    const send = async (allowed: Args): Promise<unknown> => {
      leaveGuards?.();
      const pending = call.withoutFilters(
        inner ? { ...allowed, [INNER_VARIABLES]: inner } : allowed,
      );
      const whole = isPromise(pending) ? await pending : pending;
      if (whole instanceof Error) return whole;
      inner = whole[INNER_VARIABLES];
      const answer = queue ? await queue.add(whole, keyCount) : undefined;
      const reply = answer?.sent ?? (await call.send([whole]));
      sent.push(reply);
      return answer ? answer.value : reply.values[0];
    };

    let value = settle(await call.authorise(args[0] ?? {}, send), listDepthOf(join.rootField.type));
    leaveGuards?.();
    if (isPromise(value)) value = await value;
    const context = args.length > 1 ? run.legContext(inner) : undefined;
    let page: ListPage = context ? await this.listIn(value, context) : { list: value ?? null };
    if (call.isObserved && !queue) call.report(sent, keyCount, countRows([page.list]));

    const isLost = call === run.call && this.hasLostRows(value);
    if (isLost) {
      const keys = await this.fetch(request, (this.keysOnly ??= run.callFor(true)));
      value = restoreLostRows(value, keys.value, this.wrappers);
      page = context ? await this.listIn(value, context) : { list: value };
    }
    const { list, hasNextPage, nextCursor, total } = page;
    const stray = sent.at(-1)?.stray;
    return { list, hasNextPage, nextCursor, total, value, context, stray, hasLostRows: isLost };
  }

  private async listIn(value: unknown, context: LegContext): Promise<ListPage> {
    return legReadersOf(this.run.joinPlan).first.pageFrom(value, context);
  }

  private hasLostRows(value: unknown): boolean {
    const { request, join, joinPlan } = this.run;
    const mayHave = request.hasRemoteErrors && join.rows && joinPlan.upstream.kind === 'remote';
    return mayHave ? hasLostRows(value, this.wrappers) : false;
  }

  private get wrappers(): string[] {
    return this.run.join.wrappers.map(({ name }) => name.value);
  }

  private queueOf(call: Call): LookupQueue {
    this.queues ??= new Map();
    let queue = this.queues.get(call);
    if (!queue) this.queues.set(call, (queue = new LookupQueue(this.run, call)));
    return queue;
  }
}
