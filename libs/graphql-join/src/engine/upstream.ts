import type { GraphQLFieldResolver, OperationTypeNode } from 'graphql';

export type Resolver = GraphQLFieldResolver<unknown, unknown, Record<string, unknown>>;

export interface RootFieldRef {
  readonly upstream: string;
  readonly operation: OperationTypeNode;
  readonly field: string;
}

/**
 * Wraps a root field's resolver (for a subscription, its `subscribe`) in guards and the like.
 * It is called once for each field, at the field's first use.
 */
export type Enhance = (target: RootFieldRef, resolver: Resolver) => Resolver;
