import type {
  GraphQLFieldResolver,
  GraphQLOutputType,
  GraphQLResolveInfo,
  GraphQLSchema,
  OperationTypeNode,
} from 'graphql';
import type { Join } from '../../language/join.js';
import type { WrittenValue } from '../plan/filtered-arguments.js';
import type { ForwardedDocument } from '../plan/forwarded-document.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Subquery } from '../plan/subquery.js';
import type { Target } from '../plan/target.js';
import type { Args } from '../values/arguments.js';
import type { ErrorSink, PathedError } from '../values/failure.js';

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

/** A client's argument, once its filters are replaced. The value is an `Error` if a search failed. */
export interface FilledVariable extends WrittenValue {
  readonly value: unknown;
}

/** What the searches of an operation's filters have come to. */
export interface FilledFilters {
  /** The client has written some, so documents have variables that stand for them. */
  readonly areWritten: boolean;
  /** Undefined for any other variable. */
  variable(name: string): FilledVariable | undefined;
  /** Without the fields whose searches have failed. */
  withoutFailed(info: GraphQLResolveInfo): GraphQLResolveInfo;
}

/** The client's request, as a call to an upstream knows it. */
export interface Caller {
  readonly context: unknown;
  /** The joined schema, hidden root fields included. */
  readonly schema: GraphQLSchema;
  /** The `info` of one of the client's fields, for what is the same in all of them. */
  readonly clientInfo: GraphQLResolveInfo;
  /** The variables as the client sent them. A bare executor does not tell. */
  readonly sentVariables: Readonly<Args> | undefined;
  readonly sideErrors: ErrorSink;
  /** Absent when the schema has no filter. */
  readonly filters: FilledFilters | undefined;
}

/** The root field that a join calls. */
export interface UpstreamCall extends Caller {
  readonly subquery: Subquery;
  readonly join: Join;
  /** The join field in the client's query. */
  readonly plan: FieldPlan;
}

/** Root fields of the client's own, in one request. */
export interface ForwardedCall extends Caller {
  readonly plans: readonly FieldPlan[];
  readonly forwarded: ForwardedDocument;
  /** One for each of the document's own variables. */
  readonly values: readonly unknown[];
}

export interface Reply {
  /** One for each look-up or root field. An `Error` stands wherever something failed. */
  readonly values: readonly unknown[];
  readonly errors: readonly Error[];
  /** An error that came with a join's rows, and can reach the client in no other way. */
  readonly stray?: Error;
  /** The errors of forwarded fields that left no null, with their paths in the reply. */
  readonly besideData?: readonly PathedError[];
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
  /** It runs the mutation fields of one request in one transaction. */
  readonly isTransactional: boolean;
  forward(call: ForwardedCall): Promise<Reply>;
  /** Each event is read with the errors of its own execution. */
  subscribe(call: ForwardedCall): Promise<AsyncIterable<(sideErrors: ErrorSink) => Reply>>;
  /** A root field's part of a reply, as its resolver is to give it. */
  read(value: unknown, type: GraphQLOutputType): unknown;
}

export type Upstream = InProcessUpstream | RemoteUpstream;
