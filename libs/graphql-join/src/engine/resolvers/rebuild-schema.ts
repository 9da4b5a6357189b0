import { rewireTypes } from '@graphql-tools/utils';
import {
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLSchema,
  OperationTypeNode,
  isInterfaceType,
  isObjectType,
  type GraphQLFieldConfigMap,
  type GraphQLNamedType,
  type GraphQLSchemaConfig,
} from 'graphql';

export type FieldConfigs = GraphQLFieldConfigMap<unknown, unknown>;

export const OPERATIONS = Object.values(OperationTypeNode);

export type RootNames = Readonly<Record<OperationTypeNode, string | undefined>>;

export function rootNamesOf(schema: GraphQLSchema): RootNames {
  const nameOf = (operation: OperationTypeNode): string | undefined =>
    schema.getRootType(operation)?.name;
  return {
    query: nameOf(OperationTypeNode.QUERY),
    mutation: nameOf(OperationTypeNode.MUTATION),
    subscription: nameOf(OperationTypeNode.SUBSCRIPTION),
  };
}

/** The operation that a type is the root of. */
export function operationOf(roots: RootNames, typeName: string): OperationTypeNode | undefined {
  return OPERATIONS.find((operation) => roots[operation] === typeName);
}

/**
 * A schema of copies of `types`, in which each reference goes to the type under that key. It does
 * in one pass what `mapSchema` does in many, and leaves default values alone.
 */
export function rebuildSchema(
  types: Record<string, GraphQLNamedType | null>,
  roots: RootNames,
  config: Readonly<GraphQLSchemaConfig>,
): GraphQLSchema {
  const { typeMap, directives } = rewireTypes(types, config.directives ?? []);
  const [query, mutation, subscription] = [roots.query, roots.mutation, roots.subscription]
    .map((name) => (name === undefined ? undefined : typeMap[name]))
    .map((type) => (isObjectType(type) ? type : undefined));
  return new GraphQLSchema({
    ...config,
    query,
    mutation,
    subscription,
    types: Object.values(typeMap),
    directives,
    assumeValid: false,
  });
}

/** A copy of an object type or an interface, with other fields. Any other type as it is. */
export function withFields(
  type: GraphQLNamedType,
  change: (fields: FieldConfigs) => FieldConfigs,
): GraphQLNamedType {
  if (isObjectType(type)) {
    const config = type.toConfig();
    return new GraphQLObjectType({ ...config, fields: change(config.fields) });
  }
  if (!isInterfaceType(type)) return type;
  const config = type.toConfig();
  return new GraphQLInterfaceType({ ...config, fields: change(config.fields) });
}
