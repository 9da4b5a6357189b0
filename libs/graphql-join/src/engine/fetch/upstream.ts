import type {
  GraphQLFieldResolver,
  GraphQLResolveInfo,
  GraphQLSchema,
  OperationTypeNode,
} from 'graphql';
import type { Join } from '../../language/join.js';
import type { Subquery } from '../plan/subquery.js';
import type { Target } from '../plan/target.js';
import type { Args } from '../values/arguments.js';

export type Resolver = GraphQLFieldResolver<unknown, unknown, Args>;

export interface Resolvers {
  readonly resolve?: Resolver;
  readonly subscribe?: Resolver;
}

interface RootFieldRef {
  readonly upstream: string;
  readonly operation: OperationTypeNode;
  readonly field: string;
}

/**
 * Wraps a root field's resolver (for a subscription, its `subscribe`) in guards and the like.
 * It is called once for each field, at the field's first use.
 */
export type GuardRootField = (target: RootFieldRef, resolver: Resolver) => Resolver;

/** A root field to be called, for a join or for the client itself. */
export interface UpstreamCall {
  readonly subquery: Subquery;
  readonly join?: Join;
  readonly context: unknown;
  /** The joined schema, hidden root fields included. */
  readonly schema: GraphQLSchema;
  /** The `info` of one of the client's fields, for what is the same in all of them. */
  readonly clientInfo: GraphQLResolveInfo;
}

export interface Reply {
  /** One for each set of arguments. An `Error` stands wherever something failed. */
  readonly values: readonly unknown[];
  readonly errors: readonly Error[];
  /** An error that came with data, and did not say which part it is about. */
  readonly stray?: Error;
}

interface UpstreamBase extends Target {
  readonly name: string;
  /** How many look-ups one call can carry. */
  readonly lookupsPerCall: number;
  readonly guard?: GuardRootField;
  /** Makes one call, which runs the root field once for each set of arguments. */
  fetch(call: UpstreamCall, argSets: readonly Args[]): Promise<Reply>;
}

/** Gives the user's own objects, whose fields are yet to be resolved. */
export interface InProcessUpstream extends UpstreamBase {
  readonly kind: 'in-process';
}

/** Gives finished responses: plain objects, keyed by alias. */
export interface RemoteUpstream extends UpstreamBase {
  readonly kind: 'remote';
  subscribe(call: UpstreamCall, args: Args): Promise<AsyncIterable<Reply>>;
}

export type Upstream = InProcessUpstream | RemoteUpstream;
