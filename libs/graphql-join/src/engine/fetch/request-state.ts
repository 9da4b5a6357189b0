import type { GraphQLInputType, GraphQLResolveInfo } from 'graphql';
import type { UpstreamPlan } from '../plan/upstream-plan.js';
import type { Args } from '../values/arguments.js';
import type { ErrorSink } from '../values/failure.js';
import type { MaybePromise } from '../values/maybe-promise.js';
import type { Budget } from './budget.js';
import type { Graph } from './graph.js';
import type { Semaphore } from './semaphore.js';
import type { FilledFilters, Upstream, UpstreamCall } from './upstream.js';

export interface RequestFilters extends FilledFilters {
  /** Runs the searches that a call needs, and gives its arguments without their filters. */
  forCall(call: UpstreamCall, args: Args): MaybePromise<Args | Error>;
}

/** What the calls of one request share. */
export interface RequestState {
  readonly graph: Graph;
  readonly context: unknown;
  /** That of one of the client's fields, for what is the same in all of them. */
  readonly info: GraphQLResolveInfo;
  readonly upstreamPlan: UpstreamPlan;
  readonly budget: Budget;
  /** The variables as the client sent them. A bare executor does not tell. */
  readonly sentVariables: Readonly<Args> | undefined;
  readonly sideErrors: ErrorSink;
  /** Absent when the schema has no filter. */
  readonly filters: RequestFilters | undefined;
  /** Some reply had errors in it, so rows are worth searching for them. */
  hasRemoteErrors: boolean;
  semaphoreOf(upstream: Upstream): Semaphore;
  /** The value of a name in the `variables` option, read once. */
  requestValue(name: string, type: GraphQLInputType): Promise<unknown>;
}
