import { makeExecutableSchema } from '@graphql-tools/schema';
import { RenameRootFields, RenameTypes, wrapSchema } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { GraphQLScalarType, buildSchema, execute, parse, print, printSchema } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import {
  asKind,
  definitionsOf,
  errorsOf,
  gatewayOf,
  useServer,
  type Kind,
} from '../conformance/harness.js';
import { JOINS, library } from '../conformance/library.js';

const server = useServer();
const KINDS: Kind[] = ['in-process', 'remote', 'delegated'];
const PAIRS = KINDS.flatMap((first) => KINDS.map((second) => [first, second]));

const SHARED =
  'scalar Day  enum Size { S L }  type Money { cents: Int!  size: Size  day: Day  code: String }';
const day = () =>
  new GraphQLScalarType({
    name: 'Day',
    serialize: (date: any) => date.toISOString().slice(0, 10),
    parseValue: (text: any) => new Date(text),
  });

/** Two upstreams that share a scalar, an enum and an object type, but implement each their own way. */
function shop() {
  const products = makeExecutableSchema({
    typeDefs: `${SHARED} type Product { id: ID!  size: Size  price: Money } type Query { products: [Product!]! }`,
    resolvers: {
      Day: day(),
      Size: { S: 1, L: 2 },
      Money: { cents: ({ euros }) => euros * 100, __isTypeOf: (money) => 'euros' in money },
      Query: {
        products: () => [
          { id: 1, size: 2, price: { euros: 3, size: 1, day: new Date(0), code: 'EUR' } },
        ],
      },
    },
  });
  const stock = makeExecutableSchema({
    typeDefs: `${SHARED} schema { query: query_root }
      type Box { size: Size!  cost: Money  root: query_root! }  type Rate { code: String  per: Float }
      type query_root { boxes(sizes: [Size!]!, on: Day!): [Box!]!  rates(codes: [String!]!): [Rate!]!  today(size: Size = L, by: By = {}): Day }
      input By { sizes: [Size!] = [S] }`,
    resolvers: {
      Day: day(),
      Size: { S: 'small', L: 'large' },
      query_root: {
        boxes: (_, { sizes, on }) =>
          sizes.map((size) => ({ size, root: {}, cost: { cents: 5, size, day: on, code: 'USD' } })),
        rates: (_, { codes }) => codes.map((code) => ({ code, per: code === 'EUR' ? 1 : 2 })),
        today: (_, { size, by }) =>
          `${size} ${by.sizes}` === 'large small' ? new Date(86_400_000) : null,
      },
    },
  });
  // makeExecutableSchema leaves defaults as names, where a code-first schema has the internal values.
  const [size, by] = stock.getQueryType()!.getFields().today.args;
  [size.defaultValue, by.defaultValue] = ['large', { sizes: ['small'] }];
  (stock.getType('By') as any).getFields().sizes.defaultValue = ['small'];
  return { products, stock };
}

describe.each(PAIRS)('from an upstream that is %s to one that is %s', (first, second) => {
  it('joins, shares types, and merges root types of any name', async () => {
    const { products, stock } = shop();
    const schema = await createJoinedSchema({
      upstreams: {
        products: asKind(first, products, server),
        stock: asKind(second, stock, server),
      },
      ...definitionsOf({
        'Product.box(on: Day!): Box': 'boxes(sizes: $size, on: $on) { size }',
        'Money.rate: Rate': 'rates(codes: $code) { code }',
      }),
    });
    expect(printSchema(schema)).toContain('today(size: Size = L, by: By = {sizes: [S]})');
    const result = await gatewayOf(schema).query(`{
      today
      products { price { ...Money } box(on: "2020-02-02") { size cost { ...Money } root { __typename products { id } } } }
    } fragment Money on Money { amount: cents size day rate { per } }`);
    expect(result).toEqual({
      data: {
        today: '1970-01-02',
        products: [
          {
            price: { amount: 300, size: 'S', day: '1970-01-01', rate: { per: 1 } },
            box: {
              size: 'L',
              cost: { amount: 5, size: 'L', day: '2020-02-02', rate: { per: 2 } },
              root: { __typename: 'Query', products: [{ id: '1' }] },
            },
          },
        ],
      },
    });
  });
});

describe('upstreams that clash', () => {
  const a = buildSchema(
    'type Tag { id: ID  parent: Tag } enum Size { S } type Query { tags(size: Size): [Tag] }',
  );
  const b = buildSchema(
    'type Tag { id: ID  parent: Tag } enum Size { L } type Query { tags(size: Size): [Tag] }',
  );

  it('stop start-up with both names, and with transforms that mend it', async () => {
    const error = await createJoinedSchema({
      upstreams: { blog: { schema: a }, 'my-shop': { schema: b } },
    }).catch((e) => e);
    expect(error.diagnostics.map(({ code }) => code)).toEqual(['schema-clash', 'schema-clash']);
    expect(error.message).toContain(
      'Upstream "blog" and upstream "my-shop" both define the types "Tag", "Size"',
    );

    const shown = [...error.message.matchAll(/transforms: (.*)/g)].map(([, code]) => code);
    const transforms = shown.flatMap((code) =>
      new Function('RenameTypes', 'RenameRootFields', `return ${code}`)(
        RenameTypes,
        RenameRootFields,
      ),
    );
    const schema = await createJoinedSchema({
      upstreams: { blog: { schema: a }, shop: { schema: b, transforms } },
    });
    expect(printSchema(schema)).toContain('myshop_tags(size: MyshopSize): [MyshopTag]');
  });

  it('do not include one with a table called Subscription', async () => {
    const hasura = buildSchema(`schema { query: query_root  subscription: subscription_root }
      type Subscription { id: ID } type query_root { all: [Subscription] } type subscription_root { all: [Subscription] }`);
    const schema = await createJoinedSchema({ upstreams: { hasura: { schema: hasura } } });
    expect([schema.getQueryType()!.name, schema.getSubscriptionType()!.name]).toEqual([
      'Query',
      'subscription_root',
    ]);
  });
});

describe('an in-process upstream', () => {
  it('is left unchanged, and its errors keep their originalError', async () => {
    const thrown = new RangeError('No name');
    const { schema: upstream } = library({
      Author: { name: () => Promise.reject(thrown) },
      Query: { books: () => [{ authorId: 'a' }] },
    });
    const before = [printSchema(upstream), upstream.getQueryType()!.getFields().books.resolve];
    for (const transforms of [undefined, [new RenameTypes((name) => name)]]) {
      const schema = await createJoinedSchema({
        upstreams: { library: { schema: upstream, transforms } },
        ...definitionsOf(JOINS),
      });
      const { errors } = await execute({
        schema,
        document: parse('{ books { author { name } } }'),
      });
      expect(errors![0].originalError).toBe(thrown);
    }
    expect([printSchema(upstream), upstream.getQueryType()!.getFields().books.resolve]).toEqual(
      before,
    );
  });

  it('may take its resolvers from the root value', async () => {
    const upstream = buildSchema('type Row { id: ID } type Query { rows(ids: [ID!]): [Row] }');
    const schema = await createJoinedSchema({
      upstreams: { rows: { schema: upstream } },
      ...definitionsOf({ 'Row.self: Row': 'rows(ids: $id) { id }' }),
    });
    const rootValue = { rows: ({ ids = [7] }) => ids.map((id) => ({ id: () => id })) };
    expect(await gatewayOf(schema).query('{ rows { self { id } } }', {}, { rootValue })).toEqual({
      data: { rows: [{ self: { id: '7' } }] },
    });
  });

  it('may get the resolver of a key after start-up, as from a Mercurius loader', async () => {
    const upstream = library({ Query: { books: () => [{ ref: 'b' }] } }).schema;
    const schema: any = await createJoinedSchema({
      upstreams: { library: { schema: upstream } },
      ...definitionsOf(JOINS),
    });
    schema.getType('Book').getFields().authorId.resolve = async ({ ref }) => ref;
    expect(await gatewayOf(schema).query('{ books { author { name } } }')).toEqual({
      data: { books: [{ author: { name: 'Stoker' } }] },
    });
  });

  it('may itself delegate, and its errors still get the paths of the client', async () => {
    const inner = library({
      Author: { name: ({ id, name }) => (id === 'b' ? new Error('No name') : name) },
    });
    const schema = await createJoinedSchema({
      upstreams: { library: { schema: wrapSchema({ schema: inner.schema }) } },
      ...definitionsOf(JOINS),
    });
    expect(errorsOf(await gatewayOf(schema).query('{ books { author { name } } }'))).toEqual([
      'books.1.author.name: No name',
    ]);
  });
});

describe('an executor upstream', () => {
  const deepFreeze = (value) =>
    value && typeof value === 'object'
      ? (Object.values(value).forEach(deepFreeze), Object.freeze(value))
      : value;

  it('is introspected, and its results are not written to', async () => {
    const { schema: upstream } = library({ Author: { name: () => new Error('No name') } });
    const executor = async ({ document, variables }) =>
      deepFreeze(
        JSON.parse(
          JSON.stringify(await execute({ schema: upstream, document, variableValues: variables })),
        ),
      );
    const schema = await createJoinedSchema({
      upstreams: { library: { executor } },
      ...definitionsOf(JOINS),
    });
    const result = await gatewayOf(schema).query('{ books(ids: ["1"]) { author { id name } } }');
    expect(result.data).toEqual({ books: [{ author: { id: 'a', name: null } }] });
    expect(errorsOf(result)).toEqual(['books.0.author.name: No name']);
  });

  it('gets a big integer literal with all its digits', async () => {
    const seen: any[] = [];
    const executor: any = ({ document }) => {
      seen.push(...print(document).match(/has\(.*\)/g)!);
      return { data: { a: true, b: true } };
    };
    const sdl = 'scalar bigint type Query { has(id: bigint): Boolean }';
    const schema = await createJoinedSchema({ upstreams: { db: { executor, sdl } } });
    await gatewayOf(schema).query('{ a: has(id: 9007199254740993) b: has(id: 5) }');
    expect(seen).toEqual(['has(id: 9007199254740993)', 'has(id: 5)']);
  });
});
