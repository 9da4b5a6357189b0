import { isJsonText, readSchemaSources, withUpstreamRecord } from '@graphql-join/language';
import { GraphQLError, type GraphQLSchema, Source } from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { InputError, messageOf } from '../input-error.js';
import { MAX_SCHEMA_BYTES, inMebibytes } from '../limits.js';

/** Builds one schema from files of SDL or introspection JSON. Throws an `InputError`. */
export function buildSchemaFrom(files: readonly TextFile[]): GraphQLSchema {
  const tooLarge = files.find((file) => file.tooLarge);
  if (tooLarge) {
    throw unusable(tooLarge.path, `It is larger than ${inMebibytes(MAX_SCHEMA_BYTES)}.`);
  }
  const names = files.map(({ path }) => path).join(', ');
  const schema = read(files, names);
  if (!schema.getQueryType()) throw unusable(names, 'It has no Query type.');
  const [only, another] = files;
  return only && !another && !isJson(only) ? withUpstreamRecord(schema, only.text) : schema;
}

export function isJson({ text }: TextFile): boolean {
  return isJsonText(text);
}

function read(files: readonly TextFile[], names: string): GraphQLSchema {
  try {
    return readSchemaSources(files.map(({ text, path }) => new Source(text, path)));
  } catch (error) {
    if (error instanceof RangeError) throw unusable(names, 'It is nested too deeply.');
    const { source, locations = [] } = error instanceof GraphQLError ? error : {};
    const place = locations.map(({ line, column }) => `:${line}:${column}`)[0] ?? '';
    throw unusable(source ? source.name + place : names, messageOf(error));
  }
}

function unusable(name: string, cause: string): InputError {
  return new InputError(`Cannot use the schema at ${name}. ${cause.replace(/([^.?])$/, '$1.')}`);
}
