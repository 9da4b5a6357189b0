import { MapperKind, mapSchema } from '@graphql-tools/utils';
import { Reporter, fieldOf, parseTypeDefs } from '@graphql-join/language';
import {
  type DefinitionNode,
  type GraphQLSchema,
  Kind,
  type TypeNode,
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
} from 'graphql';
import { memoize } from '../memoize.js';

const trimmedVersionsOf = memoize<GraphQLSchema, Map<string, GraphQLSchema>>(() => new Map());
const MAX_VERSIONS = 4;

/**
 * A graphql-config file is mostly there for clients, so it may name the schema that the app serves.
 * That one has a field just as `typeDefs` declares it. This takes out what `typeDefs` put in, and
 * gives any other schema back as it is.
 */
export function withoutOwnAdditions(
  schema: GraphQLSchema,
  typeDefs: readonly string[],
): GraphQLSchema {
  const silent = new Reporter([], { in: 'typeDefs', index: 0 });
  const definitions = typeDefs.flatMap((text) => parseTypeDefs(text, silent)?.definitions ?? []);
  const present = definitions.flatMap((definition) => fieldsPresent(schema, definition));
  // While `typeDefs` is being typed and does not parse, its fields are unknown, and need no trimming.
  if (!present.some(({ isAsDeclared }) => isAsDeclared)) return schema;

  const names = new Set([
    ...present.flatMap(({ coordinates }) => coordinates),
    ...definitions.flatMap(addedName),
  ]);
  const versions = trimmedVersionsOf(schema);
  const key = [...names].join();
  const trimmed = versions.get(key) ?? without(names, schema);
  if (versions.size >= MAX_VERSIONS) versions.clear();
  versions.set(key, trimmed);
  return trimmed;
}

function fieldsPresent(
  schema: GraphQLSchema,
  definition: DefinitionNode,
): { coordinates: string[]; isAsDeclared: boolean }[] {
  if (!isTypeExtensionNode(definition) || !('fields' in definition)) return [];
  const type = schema.getType(definition.name.value);
  const heirs = isInterfaceType(type) ? Object.values(schema.getImplementations(type)).flat() : [];
  return (definition.fields ?? []).flatMap(({ name: { value: name }, type: declared }) => {
    const field = isInputObjectType(type) ? type.getFields()[name] : fieldOf(type, name);
    if (!type || !field) return [];
    const coordinates = [type, ...heirs].map((owner) => `${owner.name}.${name}`);
    return [{ coordinates, isAsDeclared: getNamedType(field.type).name === nameIn(declared) }];
  });
}

function nameIn(type: TypeNode): string {
  return type.kind === Kind.NAMED_TYPE ? type.name.value : nameIn(type.type);
}

function addedName(definition: DefinitionNode): string[] {
  if (definition.kind === Kind.DIRECTIVE_DEFINITION) return [`@${definition.name.value}`];
  return isTypeDefinitionNode(definition) ? [definition.name.value] : [];
}

function without(names: ReadonlySet<string>, schema: GraphQLSchema): GraphQLSchema {
  const keep = (name: string): null | undefined => (names.has(name) ? null : undefined);
  return mapSchema(schema, {
    [MapperKind.TYPE]: ({ name }) => keep(name),
    [MapperKind.DIRECTIVE]: ({ name }) => keep(`@${name}`),
    [MapperKind.FIELD]: (_, fieldName, typeName) => keep(`${typeName}.${fieldName}`),
  });
}
