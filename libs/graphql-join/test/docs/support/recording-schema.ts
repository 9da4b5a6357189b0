import { makeExecutableSchema } from '@graphql-tools/schema';
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isObjectType,
  type GraphQLInputField,
  type GraphQLInputType,
} from 'graphql';

/** A schema, or a part of one. Later parts may `extend` the types of earlier ones. */
export interface SchemaPart {
  typeDefs: string;
  resolvers?: any;
}

/**
 * An upstream that adds each call to `calls`, as `getAuthors(ids: ["a1"])`. A call is a run of the
 * resolver of a root field, or of a field with arguments, so aliases and grouping do not show.
 */
export function recordingSchema(parts: SchemaPart | SchemaPart[], calls: string[]) {
  const schema = makeExecutableSchema({
    typeDefs: [parts].flat().map(({ typeDefs }) => typeDefs),
    resolvers: [parts].flat().map(({ resolvers = {} }) => resolvers),
  });
  const roots = [schema.getQueryType(), schema.getMutationType()];
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields())) {
      const { resolve } = field;
      if (!resolve || (!roots.includes(type) && field.args.length === 0)) continue;
      field.resolve = (source, args, context, info) => {
        const given = printFields(args, field.args);
        calls.push(given ? `${field.name}(${given})` : field.name);
        return resolve(source, args, context, info);
      };
    }
  }
  return schema;
}

/** In the schema's order, whatever order they were sent in. */
function printFields(values: any, fields: readonly GraphQLInputField[]): string {
  return fields
    .filter(({ name }) => values[name] !== undefined)
    .map(({ name, type }) => `${name}: ${printValue(values[name], type)}`)
    .join(', ');
}

function printValue(value: any, type: GraphQLInputType): string {
  const named = getNamedType(type);
  if (value === null) return 'null';
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, type)).join(', ')}]`;
  if (isEnumType(named)) return named.serialize(value)!;
  if (!isInputObjectType(named)) return JSON.stringify(value);
  const fields = printFields(value, Object.values(named.getFields()));
  return fields ? `{ ${fields} }` : '{}';
}
