import type { Transform } from '@graphql-tools/delegate';
import type { Executor } from '@graphql-tools/utils';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import type { Limits, RequestVariable, SubqueryEvent } from '../engine/settings.js';
import type { GraphQLTools } from '../upstreams/delegated.js';
import type { ServerOptions } from '../upstreams/transport/server-options.js';
import type { Prefix } from './prefix/prefix-schema.js';

export type { GraphQLTools };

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

export interface JoinDefinitions {
  /** SDL that declares the join fields. */
  typeDefs?: string | DocumentNode | readonly (string | DocumentNode)[];
  /** Type → field → join string. */
  resolvers?: Readonly<Record<string, Readonly<Record<string, string>>>>;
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
