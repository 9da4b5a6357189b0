import type { Transform } from '@graphql-tools/delegate';
import type { Executor } from '@graphql-tools/utils';
import type { DocumentNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql';
import type { Limits, RequestVariable, SubqueryEvent } from '../engine/settings.js';
import type { GraphQLTools } from '../upstreams/delegated.js';
import type { ServerOptions } from '../upstreams/transport/server-options.js';
import type { Prefix } from './prefix/prefix-schema.js';

export type { GraphQLTools };

/** The name of the app's own schema among the upstreams. */
export const OWN_SCHEMA = 'app';

interface AnyUpstream {
  /** Renames this upstream's types, its root fields, or both. Other options use the new names. */
  prefix?: Prefix;
  /** The only root fields of this upstream that clients get. Joins may use the rest. */
  expose?: readonly string[];
  /** Transforms from `@graphql-tools/wrap`, applied before `prefix`. */
  transforms?: readonly Transform[];
}

/** An executable schema in this process. */
export interface SchemaUpstream extends AnyUpstream {
  schema: GraphQLSchema;
}

interface Remote extends AnyUpstream {
  /** The schema, in place of introspection: SDL, or introspection JSON as text or as an object. */
  sdl?: string | object;
  /** The upstream runs all mutation fields of a request in one transaction, as Hasura does. */
  transactional?: boolean;
}

/** A GraphQL server. */
export interface UrlUpstream extends Remote, ServerOptions {}

/** Any graphql-tools executor. */
export interface ExecutorUpstream extends Remote {
  executor: Executor;
}

export type UpstreamOptions = SchemaUpstream | UrlUpstream | ExecutorUpstream;

/** A field that is computed in code, in graphql-tools' form. */
export interface ComputedResolver {
  /** The parent's fields that `resolve` reads: `'{ title year }'`. */
  selectionSet?: string;
  /** A method, so that you may narrow its parameters. */
  resolve(parent: unknown, args: unknown, context: unknown, info: GraphQLResolveInfo): unknown;
}

export interface JoinDefinitions {
  /** SDL that declares the join fields. */
  typeDefs?: string | DocumentNode | readonly (string | DocumentNode)[];
  /** Type → field → a join string, or code. */
  resolvers?: Readonly<Record<string, Readonly<Record<string, string | ComputedResolver>>>>;
}

export interface JoinOptions<Upstream = UpstreamOptions> extends JoinDefinitions {
  upstreams?: Readonly<Record<string, Upstream>>;
  /** Values of the current request that join strings may use. */
  variables?: Readonly<Record<string, RequestVariable>>;
  /** Fields that joins may use but clients cannot: `['Query.getAuthors', 'Mutation.*', 'Cat.ownerId']`. */
  hide?: readonly string[];
  /** Where to write the SDL of all upstreams, for the editor and the CLI. */
  schemaFile?: string;
  limits?: Partial<Limits>;
  /** Called after each upstream call. */
  onSubquery?: (event: SubqueryEvent) => void;
  onWarning?: (message: string) => void;
  graphqlTools?: GraphQLTools;
}
