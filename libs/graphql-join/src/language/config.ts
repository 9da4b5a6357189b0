import type { GraphQLFieldResolver, GraphQLSchema } from 'graphql';

/** One value of `resolvers`, with the two keys above it. */
export interface JoinEntry {
  readonly typeName: string;
  readonly fieldName: string;
  readonly text: string;
  /** Set for a field that code computes. `text` is then its `selectionSet`, or empty. */
  readonly computed?: { readonly resolve?: GraphQLFieldResolver<unknown, unknown> };
}

export interface JoinConfig {
  /** All upstreams together, before joins and `hide`. */
  readonly schema: GraphQLSchema;
  readonly typeDefs: readonly string[];
  readonly joins: readonly JoinEntry[];
  /** The types of the `variables` option, by name. */
  readonly variables?: Readonly<Record<string, string>>;
  /** The transform's rules: `type` for `extend type`, and only a warning for a missing join. */
  readonly lenient?: boolean;
}
