/*
 * Runs the examples of a page. An example is one `graphql` block:
 *
 *   # Book.author: Author                         A join and its field: none, one or several.
 *   getAuthors(ids: $authorId) { authorId: id }
 *
 *   # The client asks
 *   { books { author { name } } }
 *
 *   # The upstream gets                           A call a line, in any order, or `nothing`.
 *   books                                         Indent a line to continue the one above.
 *   getAuthors(ids: ["a1", "a2"])
 *
 *   # The client gets                             The response's `data`, if it has any.
 *   { "books": [{ "author": { "name": "Austen" } }] }
 *
 *   # With the errors                             If there are any: path, then code or message.
 *   books.1.author: UPSTREAM_TRUNCATED
 */
import { describe, expect, it } from '@jest/globals';
import { isInputObjectType, isInterfaceType, type GraphQLSchema } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { asKind, gatewayOf, useServer, type Kind } from '../../conformance/harness.js';
import { codeOf } from './page.js';
import { recordingSchema, type SchemaPart } from './recording-schema.js';

const QUERY = 'The client asks';
const CALLS = 'The upstream gets';
const DATA = 'The client gets';
const ERRORS = 'With the errors';
const JOIN = /^(\w+)\.((\w+).*)$/;

export interface Example {
  heading: string;
  /** Each comment of the block, with the text below it. */
  parts: Record<string, string>;
}

export function examplesOf(page: string): Example[] {
  return codeOf(page).flatMap(({ heading, language, code }) => {
    const parts = Object.fromEntries(
      [...code.matchAll(/^# (.*)\n((?:(?!# ).*\n)*)/gm)].map(([, name, text]) => [
        name,
        text.trim(),
      ]),
    );
    const isExample = language === 'graphql' && (QUERY in parts || DATA in parts);
    return isExample ? [{ heading, parts }] : [];
  });
}

/** Sends an example's query, and compares the response and the recorded calls with the page. */
export async function expectExample(
  { parts }: Example,
  query: (source: string) => Promise<any>,
  calls: string[],
) {
  const known = [QUERY, CALLS, DATA, ERRORS];
  expect(Object.keys(parts).filter((name) => !known.includes(name) && !JOIN.test(name))).toEqual(
    [],
  );
  calls.length = 0;
  const { data, errors = [] } = await query(parts[QUERY]);
  expect({
    errors: errors
      .map(({ path, message, extensions }) =>
        [path?.join('.'), extensions?.code ?? message].filter(Boolean).join(': '),
      )
      .sort(),
    calls: calls.map(withoutLayout).sort(),
    data,
  }).toEqual({
    errors: linesOf(parts[ERRORS]).sort(),
    calls: linesOf(parts[CALLS]).map(withoutLayout).sort(),
    data: parts[DATA] && JSON.parse(parts[DATA]),
  });
}

const linesOf = (text = 'nothing') => (text === 'nothing' ? [] : text.split(/\n(?![\s)\]}])/));

const withoutLayout = (call: string) =>
  call.replace(/\s+/g, ' ').replace(/([([]) | ([)\]])/g, '$1$2');

/** The `typeDefs` and `resolvers` of an example's joins. */
function definitionsOf({ parts }: Example, schemas: GraphQLSchema[]) {
  const resolvers = {};
  const typeDefs = Object.entries(parts).flatMap(([declaration, text]) => {
    const [, typeName, field, name] = JOIN.exec(declaration) ?? [];
    if (!typeName) return [];
    resolvers[typeName] = { ...resolvers[typeName], [name]: text };
    const type = schemas.map((schema) => schema.getType(typeName)).find(Boolean);
    const keyword = isInterfaceType(type)
      ? 'interface'
      : isInputObjectType(type)
        ? 'input'
        : 'type';
    return [`extend ${keyword} ${typeName} { ${field} }`];
  });
  return { typeDefs, resolvers };
}

interface Setup {
  upstreams: Record<string, SchemaPart | SchemaPart[]>;
  /** The kinds of upstream to run on. Default: in-process and remote. */
  kinds?: Kind[];
  /** Makes the gateway, for a page that needs more options, a context or a Nest app. */
  start?(options: any, example: Example): Promise<{ query(source: string): Promise<any> }>;
}

/** Declares a test for each example of a page. */
export function testExamples(page: string, setup: Setup) {
  const {
    kinds = ['in-process', 'remote'],
    start = async (options) => gatewayOf(await createJoinedSchema(options)),
  } = setup;
  const server = useServer();
  const calls: string[] = [];
  const schemas = Object.entries(setup.upstreams).map(([name, parts]) => ({
    name,
    schema: recordingSchema(parts, calls),
  }));

  describe.each(kinds)(`${page}, %s`, (kind) => {
    it.each(examplesOf(page))('$heading', async (example) => {
      const options = {
        upstreams: Object.fromEntries(
          schemas.map(({ name, schema }) => [name, asKind(kind, schema, server)]),
        ),
        ...definitionsOf(
          example,
          schemas.map(({ schema }) => schema),
        ),
        onWarning: () => {},
      };
      const gateway = await start(options, example);
      await expectExample(example, (source) => gateway.query(source), calls);
    });
  });
}
