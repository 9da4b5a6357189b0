import { resolve } from 'node:path';
import { type GraphQLSchema, type IntrospectionOptions, getIntrospectionQuery } from 'graphql';
import { Files } from '../../language-server/src/files/files.js';
import { TextFile } from '../../language-server/src/files/text-file.js';
import { InputError, messageOf } from '../../language-server/src/input-error.js';
import { MAX_SCHEMA_BYTES } from '../../language-server/src/limits.js';
import { buildSchemaFrom } from '../../language-server/src/schema/build-schema.js';

const TIMEOUT_MS = 30_000;

/** Loads the schema that `--schema` names: a file, or a server to introspect. Throws an `InputError`. */
export async function loadSchema(fileOrUrl: string): Promise<GraphQLSchema> {
  if (/^https?:\/\//i.test(fileOrUrl)) {
    // Deprecated arguments come only if asked for, and an older server refuses that question.
    const whole = await introspect(fileOrUrl, { inputValueDeprecation: true });
    const isAnswered = /"__schema"\s*:\s*\{/.test(whole.text);
    return buildSchemaFrom([isAnswered ? whole : await introspect(fileOrUrl)]);
  }
  const file = new Files().read(resolve(fileOrUrl), MAX_SCHEMA_BYTES);
  if (file) return buildSchemaFrom([file]);
  throw new InputError(
    `There is no schema file at ${resolve(fileOrUrl)}. Give --schema a file or an http(s) URL.`,
  );
}

async function introspect(address: string, options?: IntrospectionOptions): Promise<TextFile> {
  if (!URL.canParse(address)) throw new InputError('The URL given to --schema is not valid.');
  const url = new URL(address);
  // Messages end up in CI logs, so they leave out the parts of a URL that hold secrets.
  const name = url.origin + url.pathname;
  const headers = new Headers({ 'content-type': 'application/json', accept: 'application/json' });
  try {
    if (url.username) {
      const credentials = decodeURIComponent(`${url.username}:${url.password}`);
      headers.set('authorization', `Basic ${Buffer.from(credentials).toString('base64')}`);
    }
    const response = await fetch(name + url.search, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query: getIntrospectionQuery(options) }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    if (!response.headers.get('content-type')?.includes('json') || !response.body) {
      throw new Error(`it answered with HTTP ${response.status} and no JSON`);
    }
    return await readBody(name, response.body);
  } catch (error) {
    const cause = messageOf(error instanceof Error ? (error.cause ?? error) : error);
    throw new InputError(
      `Cannot introspect ${name}: ${cause}. Check the URL, or give --schema a file.`,
    );
  }
}

async function readBody(name: string, body: AsyncIterable<Uint8Array>): Promise<TextFile> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SCHEMA_BYTES) break;
  }
  return new TextFile(
    name,
    new TextDecoder().decode(Buffer.concat(chunks)),
    size > MAX_SCHEMA_BYTES,
  );
}
