import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  type IntrospectionQuery,
  buildASTSchema,
  buildClientSchema,
  concatAST,
  parse,
  printSchema,
} from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { InputError, messageOf } from '../input-error.js';
import { MAX_SCHEMA_BYTES, inMebibytes } from '../limits.js';

// An upstream's schema is not ours to judge, and judging a large one takes as long as building it.
const AS_IT_IS = { assumeValid: true };

/** Builds one schema from files of SDL or introspection JSON. Throws an `InputError`. */
export function buildSchemaFrom(files: readonly TextFile[]): GraphQLSchema {
  const names = files.map(({ path }) => path).join(', ');
  const [only, another] = files;
  const schema =
    only && !another && isJson(only)
      ? reading(only.path, () => fromIntrospection(only))
      : reading(names, () => buildASTSchema(concatAST(files.map(toDocument)), AS_IT_IS));
  if (!schema.getQueryType()) throw unusable(names, 'It has no Query type.');
  return schema;
}

export function isJson({ text }: TextFile): boolean {
  return /^\s*\{/.test(text);
}

function toDocument(file: TextFile): DocumentNode {
  return reading(file.path, () => {
    const sdl = isJson(file) ? printSchema(fromIntrospection(file)) : textOf(file);
    return parse(sdl, { noLocation: true });
  });
}

function textOf(file: TextFile): string {
  if (file.tooLarge) throw new Error(`It is larger than ${inMebibytes(MAX_SCHEMA_BYTES)}.`);
  if (file.text.trim() === '') throw new Error('It is empty.');
  return file.text;
}

function fromIntrospection(file: TextFile): GraphQLSchema {
  const json: unknown = JSON.parse(textOf(file));
  const result = has(json, 'data') ? json.data : json;
  if (isIntrospection(result)) return buildClientSchema(result, AS_IT_IS);
  const errors = has(json, 'errors') ? ` It holds errors: ${JSON.stringify(json.errors)}` : '';
  throw new Error(`It is JSON, but not the result of an introspection query.${errors}`);
}

function has<Key extends string>(value: unknown, key: Key): value is Record<Key, unknown> {
  return typeof value === 'object' && value !== null && key in value;
}

/** `buildClientSchema` checks the rest. */
function isIntrospection(value: unknown): value is IntrospectionQuery {
  return has(value, '__schema') && has(value.__schema, 'types');
}

function reading<Result>(name: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw unusable(name, 'It is nested too deeply.');
    const place = error instanceof GraphQLError ? error.locations?.[0] : undefined;
    throw unusable(place ? `${name}:${place.line}:${place.column}` : name, messageOf(error));
  }
}

function unusable(name: string, cause: string): InputError {
  return new InputError(`Cannot use the schema at ${name}. ${cause.replace(/([^.])$/, '$1.')}`);
}
