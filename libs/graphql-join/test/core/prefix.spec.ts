import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, parse, print, printSchema, subscribe } from 'graphql';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import {
  asKind,
  definitionsOf,
  errorsOf,
  gatewayOf,
  useServer,
  type Kind,
} from '../conformance/harness.js';

const server = useServer();
const KINDS: Kind[] = ['in-process', 'remote', 'delegated'];
const SHOP = { types: 'Shop', rootFields: 'shop_' };

/** In PostGraphile's style: the query type is a `Node`, and is returned by fields. */
function relay(label: string, seen: any[] = []) {
  const items = [1, 2].map((n) => ({ __typename: 'Item', id: `${n}`, name: label + n, size: n }));
  return makeExecutableSchema({
    typeDefs: `scalar Day  enum Size { S L }  input Filter { ids: [ID!]  size: Size }
      interface Node { id: ID! }  union Found = Item | ShopItem
      type Item implements Node { id: ID!  name: String  size: Size  day: Day  broken: String }
      type ShopItem { code: Int }
      type Payload { query: Query }
      type Query implements Node { id: ID!  query: Query!  node(id: ID!): Node  items(filter: Filter): [Item!]!  search: [Found!]! }
      type Mutation { touch: Payload }
      type Subscription { added: Item }`,
    resolvers: {
      Size: { S: 1, L: 2 },
      ShopItem: { __isTypeOf: (value) => 'code' in value },
      Item: {
        name: ({ name }, _args, _context, info) => (seen.push(info), name),
        broken: () => new Error('Broken'),
      },
      Query: {
        id: () => 'query',
        query: () => ({}),
        node: (_, { id }) => items.find((item) => item.id === id),
        items: (_, { filter: { ids, size } = {} as any }, _context, info) => {
          seen.push(info);
          return items.filter(
            (item) => (ids?.includes(item.id) ?? true) && item.size === (size ?? item.size),
          );
        },
        search: () => [items[0], { code: 7 }],
      },
      Mutation: { touch: () => ({ query: {} }) },
      Subscription: {
        added: {
          subscribe: async function* () {
            yield { added: items[0] };
          },
        },
      },
    },
  });
}

describe.each(KINDS)('a prefix on an upstream that is %s', (kind) => {
  const start = async () =>
    gatewayOf(
      await createJoinedSchema({
        upstreams: {
          blog: { ...asKind(kind, relay('blog'), server), prefix: { types: 'Blog' } },
          shop: { ...asKind(kind, relay('shop'), server), prefix: SHOP },
        },
        ...definitionsOf({
          'BlogItem.twin: ShopItem': 'shop_items(filter: { ids: $id }) { id }',
          'ShopItem.any: ShopNode': 'shop_node(id: $id) @unbatched',
        }),
        onWarning: () => {},
      }),
    );

  it('renames types and root fields, but no scalar', async () => {
    const sdl = printSchema((await start()).schema);
    expect(sdl).toContain('shop_items(filter: ShopFilter): [ShopItem!]!');
    expect(sdl).toContain('  items(filter: BlogFilter): [BlogItem!]!');
    expect(sdl).toContain('union ShopFound = ShopItem | ShopShopItem');
    expect(sdl.match(/scalar \w+/g)).toEqual(['scalar Day']);
  });

  it('serves aliases, variables, fragments and abstract types', async () => {
    const result = await (
      await start()
    ).query(
      `query ($filter: ShopFilter, $sizes: ShopSize!) {
        shop_items(filter: $filter) { __typename ...Named }
        items: shop_items(filter: { size: $sizes }) { size }
        shop_node(id: "2") { kind: __typename ... on ShopNode { id } ...Named }
        shop_search { __typename ... on ShopShopItem { code } }
      } fragment Named on ShopItem { name }`,
      { filter: { size: 'S' }, sizes: 'L' },
    );
    expect(result).toEqual({
      data: {
        shop_items: [{ __typename: 'ShopItem', name: 'shop1' }],
        items: [{ size: 'L' }],
        shop_node: { kind: 'ShopItem', id: '2', name: 'shop2' },
        shop_search: [{ __typename: 'ShopItem' }, { __typename: 'ShopShopItem', code: 7 }],
      },
    });
  });

  it('serves root fields under a nested Query', async () => {
    const { query } = await start();
    expect(
      await query(`mutation { shop_touch { query { shop_id ...More items { name } } } }
        fragment More on Query { shop_query { ... on Query { shop_items { name } } } }`),
    ).toEqual({
      data: {
        shop_touch: {
          query: {
            shop_id: 'query',
            shop_query: { shop_items: [{ name: 'shop1' }, { name: 'shop2' }] },
            items: [{ name: 'blog1' }, { name: 'blog2' }],
          },
        },
      },
    });
  });

  it('joins by the new names, with errors at the paths of the client', async () => {
    const { query } = await start();
    const result = await query(
      '{ items { twin { name any { __typename id } } } shop_node(id: "1") { ... on ShopItem { broken } } }',
    );
    expect(result.data.items).toEqual(
      ['1', '2'].map((id) => ({
        twin: { name: `shop${id}`, any: { __typename: 'ShopItem', id } },
      })),
    );
    expect(errorsOf(result)).toEqual(['shop_node.broken: Broken']);
  });

  it("does not mix its types up with another upstream's of its own names", async () => {
    const other = buildSchema(
      'interface Node { key: ID } type Tag implements Node { key: ID } type Query { tag: Node }',
    );
    const schema = await createJoinedSchema({
      upstreams: {
        other: { schema: other },
        shop: { ...asKind(kind, relay('shop'), server), prefix: SHOP },
      },
    });
    expect(await gatewayOf(schema).query('{ shop_node(id: "1") { id } }')).toEqual({
      data: { shop_node: { id: '1' } },
    });
  });
});

describe('a prefixed in-process upstream', () => {
  it('shows its resolvers their own names in info', async () => {
    const seen: any[] = [];
    const own = relay('shop', seen);
    const schema = await createJoinedSchema({ upstreams: { shop: { schema: own, prefix: SHOP } } });
    await gatewayOf(schema).query(
      '{ shop_items { ... on ShopItem { id } ...F } } fragment F on ShopItem { name }',
    );
    const [root, leaf] = seen;
    expect([root.fieldName, String(root.returnType), leaf.parentType.name]).toEqual([
      'items',
      '[Item!]!',
      'Item',
    ]);
    expect(print(root.fieldNodes[0])).toMatch(/^shop_items: items {\s+\.\.\. on Item /);
    expect(root.fragments.F.typeCondition.name.value).toBe('Item');
    expect(root.schema).toBe(own);
  });

  it('serves subscriptions', async () => {
    const schema = await createJoinedSchema({
      upstreams: { shop: { schema: relay('shop'), prefix: SHOP } },
    });
    const document = parse('subscription { shop_added { name } }');
    const events: any = await subscribe({ schema, document });
    expect((await events.next()).value).toEqual({ data: { shop_added: { name: 'shop1' } } });
  });
});

describe('the error for a clash', () => {
  const hasura = (table: string) =>
    buildSchema(`schema { query: query_root  mutation: mutation_root }
      input Int_comparison_exp { _in: [Int!] }  enum order_by { asc desc }  scalar uuid
      input ${table}_bool_exp { id: Int_comparison_exp }  type ${table} { id: Int!  key: uuid }
      type query_root { ${table}(where: ${table}_bool_exp, order: order_by): [${table}!]! }
      type mutation_root { delete_${table}: Int }`);

  it.each([
    ['two Hasura schemas', hasura('books'), hasura('authors'), "{ types: 'Store' }"],
    ['one Relay API twice', relay(''), relay(''), "{ types: 'Store', rootFields: 'store_' }"],
  ])('shows the one line that starts %s', async (_, first, second, line) => {
    const start = (more = {}) =>
      createJoinedSchema({
        upstreams: { blog: server.serve(first), store: { ...server.serve(second), ...more } },
      });
    const { message } = await start().catch((error) => error);
    expect(new Set(message.match(/prefix: .*/g))).toEqual(new Set([`prefix: ${line}`]));
    const schema = await start({ prefix: new Function(`return ${line}`)() });
    expect(printSchema(schema)).toMatch(/type Store\w+/);
  });
});

it.each([
  ['Shop', "must be an object, like { types: 'Shop', rootFields: 'shop_' }"],
  [{ types: 'my-shop' }, '"upstreams.shop.prefix.types" must be the start of a GraphQL name'],
  [{ type: 'Shop' }, 'Did you mean "types"?'],
  [{ types: 'My' }, '"prefix" turns the type "Day" into "MyDay", which exists'],
])('the prefix %j is refused', async (prefix: any, message) => {
  const schema = buildSchema('scalar MyDay type Day { is: MyDay } type Query { day: Day }');
  await expect(createJoinedSchema({ upstreams: { shop: { schema, prefix } } })).rejects.toThrow(
    message,
  );
});
