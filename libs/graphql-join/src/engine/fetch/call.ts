import type { GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Join } from '../../language/join.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Subquery } from '../plan/subquery.js';
import type { Args } from '../values/arguments.js';
import type { ErrorSink } from '../values/failure.js';
import type { MaybePromise } from '../values/maybe-promise.js';
import { restrictCaching } from './cache-policy.js';
import { fetchGuarded } from './guards.js';
import type { RequestState } from './request-state.js';
import { rootInfo } from './root-info.js';
import { reportCall, sendInTurn, type Sent } from './send.js';
import { staticHintOf } from './static-hint.js';
import type { FilledFilters, Upstream, UpstreamCall } from './upstream.js';

/** The calls of one join to its root field, for one position in the query. No method rejects. */
export class Call implements UpstreamCall {
  constructor(
    readonly request: RequestState,
    readonly upstream: Upstream,
    readonly subquery: Subquery,
    readonly clientInfo: GraphQLResolveInfo,
    readonly join: Join,
  ) {
    // Even with no call to make, the answer is the root field's.
    const hint = staticHintOf(subquery.root.field);
    if (hint) restrictCaching(request.context, hint);
  }

  get context(): unknown {
    return this.request.context;
  }

  get schema(): GraphQLSchema {
    return this.request.graph.schema;
  }

  get plan(): FieldPlan {
    return this.subquery.plan;
  }

  get sentVariables(): Readonly<Args> | undefined {
    return this.request.sentVariables;
  }

  get sideErrors(): ErrorSink {
    return this.request.sideErrors;
  }

  get filters(): FilledFilters | undefined {
    return this.request.filters;
  }

  /** False when reports go nowhere, so that counting rows for them can be skipped. */
  get isObserved(): boolean {
    return this.request.graph.settings.onSubquery !== undefined;
  }

  /** Runs `fetch` as a direct call to the root field with these arguments would be run. */
  authorise(args: Args, fetch: (args: Args) => Promise<unknown>): Promise<unknown> {
    const { request, upstream, subquery, clientInfo, context } = this;
    if (!upstream.guard) return fetch(args);
    const info = rootInfo(this, args);
    const { operation } = subquery.root;
    return fetchGuarded(
      request,
      upstream,
      operation,
      [clientInfo.rootValue, args, context, info],
      fetch,
    );
  }

  /** Runs the searches that the call needs. They take turns at upstreams too, so it comes before `send`. */
  withoutFilters(args: Args): MaybePromise<Args | Error> {
    return this.request.filters?.forCall(this, args) ?? args;
  }

  send(argSets: readonly Args[]): Promise<Sent> {
    const { request, upstream } = this;
    return sendInTurn(request, upstream, argSets, () => {
      if (request.budget.refusal) throw request.budget.refusal;
      return upstream.fetch(this, argSets);
    });
  }

  report(sent: readonly Sent[], keyCount: number, rowCount: number): void {
    for (const { durationMs, errors } of sent) {
      // A call that a limit stopped was never made.
      if (errors[0] && errors[0] === this.request.budget.refusal) continue;
      reportCall(this.request, {
        upstream: this.upstream.name,
        field: this.subquery.root.field.name,
        join: this.join.coordinate,
        keyCount,
        rowCount,
        durationMs,
        errors,
      });
    }
  }
}
