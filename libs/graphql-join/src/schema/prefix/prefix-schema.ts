import {
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLObjectType,
  GraphQLUnionType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isScalarType,
  isUnionType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { rebuildSchema, rootNamesOf } from '../../engine/resolvers/rebuild-schema.js';
import { mapValues } from '../../engine/values/objects.js';
import { optionError } from '../../language/join-config-error.js';
import { isRootType } from '../../language/value-path.js';

export interface Prefix {
  /** Goes before the name of each type but scalars and root types: `'Shop'`. */
  types?: string;
  /** Goes before the name of each root field: `'shop_'`. */
  rootFields?: string;
}

/** A copy of the schema under other names. Its resolvers are left as they are. */
export function prefixSchema(schema: GraphQLSchema, prefix: Prefix): GraphQLSchema {
  const nameOf = typePrefixer(schema, prefix);
  const types = mapValues(schema.getTypeMap(), (type) => {
    if (isObjectType(type) && isRootType(schema, type)) return withRootFields(type, prefix);
    const name = nameOf(type.name);
    if (name === type.name) return type;
    if (schema.getType(name) && nameOf(name) === name) {
      throw optionError(
        `"prefix" turns the type "${type.name}" into "${name}", which exists and keeps its name. Choose another prefix.`,
      );
    }
    return renamed(type, name);
  });
  return rebuildSchema(types, rootNamesOf(schema), schema.toConfig());
}

/** Maps the name of one of the schema's types to its name under the prefix. */
export function typePrefixer(
  schema: GraphQLSchema,
  { types = '' }: Prefix,
): (typeName: string) => string {
  const names = new Map(
    Object.values(schema.getTypeMap())
      .filter((type) => !isScalarType(type) && !isIntrospectionType(type))
      .filter((type) => !isRootType(schema, type))
      .map(({ name }) => [name, types + name]),
  );
  return (typeName) => names.get(typeName) ?? typeName;
}

function withRootFields(type: GraphQLObjectType, { rootFields }: Prefix): GraphQLObjectType {
  if (!rootFields) return type;
  const config = type.toConfig();
  const fields = Object.entries(config.fields).map(
    ([name, field]) => [rootFields + name, field] as const,
  );
  // PostGraphile's `Query implements Node`, which it cannot once its `id` has another name.
  return new GraphQLObjectType({ ...config, fields: Object.fromEntries(fields), interfaces: [] });
}

function renamed(type: GraphQLNamedType, name: string): GraphQLNamedType {
  if (isObjectType(type)) return new GraphQLObjectType({ ...type.toConfig(), name });
  if (isInterfaceType(type)) return new GraphQLInterfaceType({ ...type.toConfig(), name });
  if (isUnionType(type)) return new GraphQLUnionType({ ...type.toConfig(), name });
  if (isEnumType(type)) return new GraphQLEnumType({ ...type.toConfig(), name });
  if (isInputObjectType(type)) return new GraphQLInputObjectType({ ...type.toConfig(), name });
  return type;
}
