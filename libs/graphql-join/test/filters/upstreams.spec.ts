import { makeExecutableSchema } from '@graphql-tools/schema';
import { wrapSchema } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { execute, parse, print, printSchema, subscribe, type GraphQLSchema } from 'graphql';
import { GraphQLJoinTransform, createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { gatewayOf, useServer } from '../conformance/harness.js';
import { ANN, BY_AUTHOR, FILTERS, codesOf, services, titlesOf } from './services.js';

const server = useServer();

const executorOf = (schema: GraphQLSchema, change = (result: any) => result) => ({
  sdl: printSchema(schema),
  executor: async ({ document, variables }: any) =>
    change(await execute({ schema, document, variableValues: variables })),
});

describe('a search', () => {
  it.each([[undefined], [['authors', 0]]])('fails on an error beside data, at %j', async (path) => {
    const { library, people, argsOf } = services();
    const partial = (result) => ({ ...result, errors: [{ message: 'A shard is down', path }] });
    const upstreams = { library: { schema: library }, people: executorOf(people, partial) };
    const schema = await createJoinedSchema({ upstreams, ...FILTERS });
    const document = parse(`{ books(where: { _not: { ${ANN} } }) { title } }`);
    expect(codesOf(await executeJoined({ schema, document }))).toEqual(['books: A shard is down']);
    expect(argsOf('books')).toEqual([]);
  });

  it("keeps the client's digits, and leaves defaults to the upstreams", async () => {
    const schema = makeExecutableSchema({
      typeDefs: `
        scalar Decimal
        input Where { over: Decimal  ids: [ID!]  exact: Boolean = true }
        type Row { id: ID! }
        type Query { rows(where: Where): [Row!]! }`,
      resolvers: { Query: { rows: () => [{ id: 'r' }] } },
    });
    const joined = await createJoinedSchema({
      upstreams: { rows: server.serve(schema) },
      typeDefs: 'extend input Where { near: Where }',
      resolvers: { Where: { near: 'rows(where: $near) @filter(by: { ids: $id }) { id }' } },
    });
    const [outer, inner] = ['1.00000000000000000001', '2.00000000000000000002'];
    await gatewayOf(joined).query(
      `{ rows(where: { over: ${outer}, near: { over: ${inner} } }) { id } }`,
    );
    expect(
      server.requests.map(({ query }) =>
        /where: (.*)\)/.exec(query)![1].replace(/(?<=\{) | (?=\})/g, ''),
      ),
    ).toEqual([`{over: ${inner}}`, `{over: ${outer}, ids: ["r"]}`]);

    const near = (digit: number) => `rows(where: { near: { over: ${outer}${digit} } }) { id }`;
    const { errors } = await gatewayOf(joined).query(`{ a: ${near(1)} b: ${near(2)} }`);
    expect(errors[0].message).toContain('differ only in digits');
  });
});

describe('a filter', () => {
  it('gives an in-process upstream its defaults, and keys inside a JSON value', async () => {
    const seen: unknown[] = [];
    const schema = makeExecutableSchema({
      typeDefs: `
        scalar JSON
        input Test { json: JSON  strict: Boolean! = true }
        input Where { test: Test  and: [Where!] }
        type Row { id: ID! }
        type Query { rows(where: Where): [Row!]! }`,
      resolvers: { Query: { rows: (_, { where }) => (seen.push(where), [{ id: 'r' }]) } },
    });
    const joined = await createJoinedSchema({
      upstreams: { rows: { schema } },
      typeDefs: 'extend input Where { near: Where }',
      resolvers: {
        Where: { near: 'rows(where: $near) @filter(by: { test: { json: { in: $id } } }) { id }' },
      },
    });
    const { errors } = await gatewayOf(joined).query(
      '{ rows(where: { near: { and: { test: {} } } }) { id } }',
    );
    expect(errors).toBeUndefined();
    expect(seen).toEqual([
      { and: [{ test: { strict: true } }] },
      { test: { json: { in: ['r'] }, strict: true } },
    ]);
  });

  const NESTED = `query ($a: AuthorWhere) { shelves { id ...Books } }
    fragment Books on Shelf { books(where: { author: $a }) { title } }`;
  const a = { name: { _eq: 'Ann' } };

  it('is gone from the `info` of an in-process schema that delegates', async () => {
    const { library, people, fail, argsOf } = services();
    const delegating = wrapSchema({ schema: library, executor: executorOf(library).executor });
    const upstreams = { library: { schema: delegating }, people: { schema: people } };
    const { query } = gatewayOf(await createJoinedSchema({ upstreams, ...FILTERS }));
    const { data } = await query(NESTED, { a });
    expect(data.shelves.map(({ books }) => titlesOf(books))).toEqual(['A', 'CD']);

    fail.add('authors');
    expect(codesOf(await query(NESTED, { a }))).toEqual([
      'shelves.0.books: DOWN',
      'shelves.1.books: DOWN',
    ]);
    expect(argsOf('Shelf.books')).toHaveLength(2);
  });

  it('leaves an operation that has none as the client wrote it', async () => {
    const { library, people } = services();
    const upstreams = { library: server.serve(library), people: server.serve(people) };
    const { query } = gatewayOf(await createJoinedSchema({ upstreams, ...FILTERS }));
    const source = 'query ($w: BookWhere) { books(where: { _not: $w }) { title } }';
    await query(source, { w: { year: { _gt: 1 } } });
    expect(server.requests.map((request) => print(parse(request.query)))).toEqual([
      print(parse(source)),
    ]);
  });

  it('works in the transform', async () => {
    const { people } = services();
    const transform = new GraphQLJoinTransform({
      typeDefs: 'extend input AuthorWhere { country: CountryWhere }',
      resolvers: { AuthorWhere: FILTERS.resolvers.AuthorWhere },
    });
    const { query } = gatewayOf(wrapSchema({ schema: people, transforms: [transform] }));
    const source = '{ authors(where: { country: { name: { _eq: "France" } } }) { id } }';
    expect(await query(source)).toEqual({ data: { authors: [{ id: 2 }, { id: 3 }] } });
  });

  it.each(['schema', 'executor'])('is refused in a subscription to a %s', async (kind) => {
    let subscriptions = 0;
    const feed = makeExecutableSchema({
      typeDefs: `
        input Ids { _in: [Int!] }
        input Feed { authorId: Ids }
        type Query { ok: Int }
        type Subscription { added(where: Feed): Int }`,
      resolvers: {
        Subscription: {
          added: {
            async *subscribe() {
              yield { added: ++subscriptions };
            },
          },
        },
      },
    });
    const executor = ({ document, variables }: any): any =>
      subscribe({ schema: feed, document, variableValues: variables });
    const schema = await createJoinedSchema({
      upstreams: {
        feed: kind === 'schema' ? { schema: feed } : { sdl: printSchema(feed), executor },
        people: { schema: services().people },
      },
      typeDefs: 'extend input Feed { author: AuthorWhere }',
      resolvers: { Feed: { author: `authors(where: $author) ${BY_AUTHOR} { ids: id }` } },
    });
    const start = (where: string): Promise<any> =>
      subscribe({ schema, document: parse(`subscription { added(where: { ${where} }) }`) });
    expect(codesOf(await start(ANN))).toEqual(['added: BAD_USER_INPUT']);
    const events = await start('author: null');
    expect((await events.next()).value).toEqual({ data: { added: 1 } });
    await events.return();
  });
});
