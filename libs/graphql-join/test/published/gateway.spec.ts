import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ApolloServerPluginInlineTraceDisabled } from '@apollo/server/plugin/disabled';
import { buildSubgraphSchema } from '@apollo/subgraph';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, getIntrospectionQuery, graphql, parse } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { execute, serve } from '../faults/servers.js';
import { apollo, boot } from '../nest/support/app.js';
import { temporaryFolder } from '../nest/support/cleanup.js';

describe("an object as a custom scalar's default", () => {
  const typeDefs = `
    scalar JSON
    input Page { meta: JSON = [1] }
    type Query { echo(options: JSON! = { a: 1 }, page: Page = {}): JSON }`;
  const schema = makeExecutableSchema({
    typeDefs,
    resolvers: { Query: { echo: (_, args) => args } },
  });

  it.each([
    ['by sdl', typeDefs],
    ['by introspection', undefined],
  ])('%s lets the app start, print and be introspected, and still applies', async (_, sdl) => {
    const { url } = await serve(execute(schema));
    const folder = await temporaryFolder();
    const [schemaFile, autoSchemaFile] = ['upstream', 'served'].map((name) => join(folder, name));
    const app = await boot({
      imports: [
        apollo({ autoSchemaFile, transformAutoSchemaFile: true }),
        GraphQLJoinModule.forRoot({ upstreams: { shop: { url, sdl } }, schemaFile }),
      ],
    });

    expect((await app.query(getIntrospectionQuery())).errors).toBeUndefined();
    expect(await app.query('{ a: echo b: echo(options: { b: 2 }, page: { meta: 3 }) }')).toEqual({
      data: {
        a: { options: { a: 1 }, page: { meta: [1] } },
        b: { options: { b: 2 }, page: { meta: 3 } },
      },
    });
    for (const file of [schemaFile, autoSchemaFile]) {
      expect(await readFile(file, 'utf8')).toMatch(/options: JSON[,\n]/);
    }
  });

  it('in an in-process schema does not stop schemaFile, and still applies', async () => {
    const schemaFile = join(await temporaryFolder(), 'upstream.graphql');
    const joined = await createJoinedSchema({ upstreams: { shop: { schema } }, schemaFile });
    expect(await readFile(schemaFile, 'utf8')).toContain('options: JSON,');
    const { data } = await graphql({ schema: joined, source: '{ echo }' });
    expect(data).toMatchObject({ echo: { options: { a: 1 } } });
  });
});

it('starts on a server with a required input that is deprecated', async () => {
  const typeDefs = 'input I { id: ID! @deprecated } type Query { echo(i: I! @deprecated): ID }';
  const schema = buildSchema(typeDefs, { assumeValid: true });
  schema.getQueryType()!.getFields().echo.resolve = (_, { i }) => i.id;
  const { url } = await serve(execute(schema));
  const app = await boot({
    imports: [
      apollo({ autoSchemaFile: true }),
      GraphQLJoinModule.forRoot({ upstreams: { shop: { url } } }),
    ],
  });
  expect(await app.query('{ echo(i: { id: 7 }) }')).toEqual({ data: { echo: '7' } });
});

it.each([
  ['1', ''],
  [
    '2',
    'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", "@external"])',
  ],
])('joins within a Federation %s subgraph, from the SDL that it publishes', async (_, link) => {
  const typeDefs = parse(`${link}
    extend type User @key(fields: "id") { id: ID! @external }
    type Review { userId: ID!  stars: Int }
    extend type Query { critics: [User!]!  reviews(userIds: [ID!]!): [Review!]! }`);
  const Query = { critics: () => [{ id: 1 }], reviews: () => [{ userId: 1, stars: 5 }] };
  const subgraph = buildSubgraphSchema([{ typeDefs, resolvers: { Query } }]);
  const { data }: any = await graphql({ schema: subgraph, source: '{ _service { sdl } }' });
  const { url } = await serve(execute(subgraph));
  const app = await boot({
    imports: [
      apollo({ autoSchemaFile: true, plugins: [ApolloServerPluginInlineTraceDisabled()] }),
      GraphQLJoinModule.forRoot({
        upstreams: { reviews: { url, sdl: data._service.sdl } },
        typeDefs: 'extend type User { reviews: [Review!]! }',
        resolvers: { User: { reviews: 'reviews(userIds: $id) { id: userId }' } },
      }),
    ],
  });
  expect(await app.query('{ critics { reviews { stars } } }')).toEqual({
    data: { critics: [{ reviews: [{ stars: 5 }] }] },
  });
});

it('warns at start-up, naming the upstream, of what it leaves out', async () => {
  const warnings: string[] = [];
  await createJoinedSchema({
    upstreams: { shop: { executor: () => ({}), sdl: 'type Query { a: Int } type Mutation' } },
    onWarning: (warning) => warnings.push(warning),
  });
  expect(warnings).toEqual([expect.stringMatching(/upstream "shop".*Mutation \(it is empty\)/)]);
});
