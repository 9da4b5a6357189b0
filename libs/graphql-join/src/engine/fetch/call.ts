import type { GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Join } from '../../language/join.js';
import type { Subquery } from '../plan/subquery.js';
import type { Args } from '../values/arguments.js';
import { Failure, restoreFailures } from '../values/failure.js';
import { isPromise } from '../values/maybe-promise.js';
import { toError } from '../values/to-error.js';
import { runGuarded } from './guards.js';
import type { RequestState } from './request-state.js';
import { rootInfo } from './root-info.js';
import type { Reply, Upstream, UpstreamCall } from './upstream.js';

export interface Sent extends Reply {
  readonly durationMs: number;
}

/** The calls to one root field, for one position in the query. No method rejects. */
export class Call implements UpstreamCall {
  constructor(
    readonly request: RequestState,
    readonly upstream: Upstream,
    readonly subquery: Subquery,
    readonly clientInfo: GraphQLResolveInfo,
    readonly join?: Join,
  ) {}

  get context(): unknown {
    return this.request.context;
  }

  get schema(): GraphQLSchema {
    return this.request.graph.schema;
  }

  /** False when reports go nowhere, so that counting rows for them can be skipped. */
  get isObserved(): boolean {
    return this.request.graph.settings.onSubquery !== undefined;
  }

  /** Makes one authorised call. The caller counts the rows, and then reports what was sent. */
  once(args: Args, sent: Sent[], source?: unknown): Promise<unknown> {
    const fetch = async (allowed: Args): Promise<unknown> => {
      const reply = await this.send([allowed]);
      sent.push(reply);
      return reply.values[0];
    };
    return this.authorise(args, fetch, source);
  }

  /** Runs `fetch` as a direct call to the root field with these arguments would be run. */
  authorise(
    args: Args,
    fetch: (args: Args) => Promise<unknown>,
    source: unknown = this.clientInfo.rootValue,
  ): Promise<unknown> {
    return this.upstream.guard ? this.guarded(args, fetch, source) : fetch(args);
  }

  private async guarded(
    args: Args,
    fetch: (args: Args) => Promise<unknown>,
    source: unknown,
  ): Promise<unknown> {
    const { upstream, context, subquery } = this;
    const info = this.join ? rootInfo(this, args) : this.clientInfo;
    let fetched: unknown;
    const next = async (allowed: Args): Promise<unknown> => {
      fetched = await fetch(allowed);
      // Filters see the root field's own error, and not one from a field below it.
      if (fetched instanceof Failure && fetched.below.length > 0) return fetched;
      if (fetched instanceof Error) throw fetched instanceof Failure ? fetched.error : fetched;
      return fetched;
    };
    try {
      const { operation } = subquery.root;
      const value = await runGuarded(upstream, operation, [source, args, context, info], next);
      return this.request.hasRemoteErrors && value !== fetched
        ? restoreFailures(value, fetched)
        : value;
    } catch (error) {
      return toError(error);
    }
  }

  async send(argSets: readonly Args[]): Promise<Sent> {
    const semaphore = this.request.semaphoreOf(this.upstream);
    const turn = semaphore.acquire();
    if (turn) await turn;
    const start = performance.now();
    try {
      if (this.join && this.request.budget.refusal) throw this.request.budget.refusal;
      const reply = await this.upstream.fetch(this, argSets);
      this.request.hasRemoteErrors ||= this.upstream.kind === 'remote' && reply.errors.length > 0;
      const { values, errors, stray } = reply;
      return { values, errors, stray, durationMs: performance.now() - start };
    } catch (thrown) {
      const error = toError(thrown);
      const values = argSets.map(() => error);
      return { values, errors: [error], durationMs: performance.now() - start };
    } finally {
      semaphore.release();
    }
  }

  report(sent: readonly Sent[], keyCount: number, rowCount: number): void {
    const { onSubquery, log } = this.request.graph.settings;
    if (!onSubquery) return;
    const failed = (error: unknown): void => log(`onSubquery failed: ${toError(error).message}`);
    for (const { durationMs, errors } of sent) {
      // A call that a limit stopped was never made.
      if (errors[0] && errors[0] === this.request.budget.refusal) continue;
      try {
        const result: unknown = onSubquery({
          upstream: this.upstream.name,
          field: this.subquery.root.field.name,
          join: this.join?.coordinate,
          keyCount,
          rowCount,
          durationMs,
          errors,
        });
        if (isPromise(result)) result.then(undefined, failed);
      } catch (error) {
        failed(error);
      }
    }
  }
}
