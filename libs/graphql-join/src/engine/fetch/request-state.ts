import type { GraphQLInputType, GraphQLResolveInfo } from 'graphql';
import type { UpstreamPlan } from '../plan/upstream-plan.js';
import type { Args } from '../values/arguments.js';
import type { ErrorSink } from '../values/failure.js';
import type { Budget } from './budget.js';
import type { Graph } from './graph.js';
import type { Semaphore } from './semaphore.js';
import type { Upstream } from './upstream.js';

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
  /** Some reply had errors in it, so rows are worth searching for them. */
  hasRemoteErrors: boolean;
  semaphoreOf(upstream: Upstream): Semaphore;
  /** The value of a name in the `variables` option, read once. */
  requestValue(name: string, type: GraphQLInputType): Promise<unknown>;
}
