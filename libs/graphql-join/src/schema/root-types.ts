import { GraphQLObjectType, OperationTypeNode, type GraphQLSchema } from 'graphql';
import {
  OPERATIONS,
  operationOf,
  rebuildSchema,
  rootNamesOf,
  type RootNames,
} from '../engine/resolvers/rebuild-schema.js';
import type { Source } from './sources.js';

export const STANDARD_ROOTS = {
  query: 'Query',
  mutation: 'Mutation',
  subscription: 'Subscription',
} as const;

/** The app's own names, or else the standard ones, unless a table called `Subscription` has one. */
export function mergedRootNames(sources: readonly Source[]): RootNames {
  const nameOf = (operation: OperationTypeNode): string | undefined => {
    const owner = sources.find(({ schema }) => schema.getRootType(operation));
    const first = owner?.schema.getRootType(operation)?.name;
    const standard = STANDARD_ROOTS[operation];
    const isTaken = sources.some(
      ({ schema }) => schema.getType(standard) && schema.getRootType(operation)?.name !== standard,
    );
    return !owner || owner.isOwn || isTaken ? first : standard;
  };
  return {
    query: nameOf(OperationTypeNode.QUERY),
    mutation: nameOf(OperationTypeNode.MUTATION),
    subscription: nameOf(OperationTypeNode.SUBSCRIPTION),
  };
}

export function renameRoots(schema: GraphQLSchema, merged: RootNames): GraphQLSchema {
  const types = { ...schema.getTypeMap() };
  const roots = { ...rootNamesOf(schema) };
  let isChanged = false;
  for (const operation of OPERATIONS) {
    const [type, name] = [schema.getRootType(operation), merged[operation]];
    if (!type || !name || type.name === name) continue;
    const config = { ...type.toConfig(), name, astNode: undefined, extensionASTNodes: [] };
    types[type.name] = new GraphQLObjectType(config);
    roots[operation] = name;
    isChanged = true;
  }
  const config = { ...schema.toConfig(), astNode: undefined, extensionASTNodes: [] };
  return isChanged ? rebuildSchema(types, roots, config) : schema;
}

/** Maps a type's name in `schema` to its name in the merged schema. */
export function rootRenamer(
  schema: GraphQLSchema,
  merged: RootNames,
): (typeName: string) => string {
  const own = rootNamesOf(schema);
  return (typeName) => {
    const operation = operationOf(own, typeName);
    return (operation && merged[operation]) ?? typeName;
  };
}
