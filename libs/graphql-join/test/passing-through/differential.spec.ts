import { RenameTypes } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { parse } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { boot } from '../nest/support/app.js';
import { PLATFORMS } from '../nest/support/platforms.js';
import { oddApi } from './support/odd-api.js';
import { BUILT_IN_SCALARS, operations, type Operation } from './support/operations.js';
import { ask, comparable, serve } from './support/servers.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 20_240_229);
const RUNS = Number(process.env.PROPERTY_RUNS ?? 5);

const schema = oddApi();
const generated = operations(schema, {
  scalars: {
    ...BUILT_IN_SCALARS,
    Big: [
      ['1.000000000000000001', '1.5'],
      ['9007199254740993', 12],
    ],
    Json: [
      ['{ id: 9007199254740993, list: [null] }', { 'any key': [null] }],
      ['"text"', 0],
    ],
  },
  mutations: true,
  depth: 3,
});

/** The gateway's root types have the standard names. */
const inGatewayNames = (text: string) =>
  text.replaceAll('query_root', 'Query').replaceAll('mutation_root', 'Mutation');

async function compare(
  upstream: Awaited<ReturnType<typeof serve>>,
  throughGateway: (operation: Operation) => Promise<any>,
  /** graphql-jit reports the error of a non-null root field at that field. */
  isJit = false,
) {
  const property = fc.asyncProperty(generated, async ({ source, variables }) => {
    const outcomeOf = (result: any) => {
      const { data, errors } = comparable(result);
      const seen = upstream.seen.splice(0);
      return {
        data: inGatewayNames(data),
        errors:
          isJit && !result.data
            ? [...new Set(result.errors.map(({ message }) => message))].sort()
            : errors,
        seen: seen.toSorted(),
        rootOrder: seen.filter((each) => JSON.parse(each)[0].length === 1),
        requests: seen.length > 0 && upstream.requests.length,
      };
    };
    upstream.requests.length = 0;
    const expected = outcomeOf(await ask(upstream.url, source, variables));
    // Mercurius compiles a query when it comes again.
    for (let round = 0; round < (isJit ? 2 : 1); round++) {
      upstream.requests.length = 0;
      const actual = outcomeOf(await throughGateway({ source: inGatewayNames(source), variables }));
      expect(actual).toEqual(expected);
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
}

describe.each([
  ['without a transform', () => []],
  ['with a transform', () => [new RenameTypes((name) => name)]],
])('an operation with no join, %s', (_, transforms) => {
  it.each(PLATFORMS)(
    'is answered as by the upstream under $name',
    async ({ name, graphql, fastify }) => {
      const upstream = await serve(schema);
      const upstreams = { odd: { url: upstream.url, transforms: transforms() } };
      const app = await boot({
        fastify,
        imports: [graphql(), GraphQLJoinModule.forRoot({ upstreams })],
      });
      await compare(
        upstream,
        ({ source, variables }) => app.query(source, { variables }),
        name.includes('jit'),
      );
    },
  );

  it('is answered as by the upstream under executeJoined', async () => {
    const upstream = await serve(schema);
    const joined = await createJoinedSchema({
      upstreams: { odd: { url: upstream.url, transforms: transforms() } },
    });
    await compare(upstream, async ({ source, variables }) =>
      executeJoined({ schema: joined, document: parse(source), variableValues: variables }),
    );
  });
});
