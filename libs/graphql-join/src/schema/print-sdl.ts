import { astFromValue, getNullableType, printSchema, type GraphQLSchema } from 'graphql';
import { rebuildSchema, rootNamesOf } from '../engine/resolvers/rebuild-schema.js';
import type { Input } from '../language/value-path.js';
import { inputsOf } from '../upstreams/inputs-of.js';

/**
 * Like `printSchema`, which throws on an object as a custom scalar's default. An in-process schema
 * may have one. Its input is printed as optional, as `readSchema` makes a remote one.
 */
export function printSdl(schema: GraphQLSchema): string {
  if (inputsOf(schema).every(isPrintable)) return printSchema(schema);
  const copy = rebuildSchema(schema.getTypeMap(), rootNamesOf(schema), schema.toConfig());
  for (const input of inputsOf(copy).filter((each) => !isPrintable(each))) {
    input.defaultValue = undefined;
    input.type = getNullableType(input.type);
  }
  return printSchema(copy);
}

function isPrintable({ defaultValue, type }: Input): boolean {
  try {
    if (defaultValue !== undefined) astFromValue(defaultValue, type);
    return true;
  } catch {
    return false;
  }
}
