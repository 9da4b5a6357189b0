import { batchDelegateToSchema } from '@graphql-tools/batch-delegate';
import { delegateToSchema } from '@graphql-tools/delegate';
import { stitchSchemas } from '@graphql-tools/stitch';
import { MapLeafValues, RenameTypes } from '@graphql-tools/wrap';
import { describe, expect, it } from '@jest/globals';
import { buildSchema, execute, parse, print } from 'graphql';
import { createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { definitionsOf } from '../conformance/harness.js';

const SDL = `
  directive @market(country: Country) on QUERY
  enum Country { DE FR }
  scalar numeric
  type Item { id: ID!  price: Int  query: Query }
  type Query { item(at: numeric, note: String, size: Int = 5): Item  items(ids: [ID!]!): [Item!]! }`;

const UPSTREAM = buildSchema(SDL);
const item = { id: 1, price: 1, query: () => rootValue };
const rootValue: any = { item, items: [item] };

const renamed = () => new RenameTypes((name) => (name === 'Country' ? 'Land' : name));
const WAYS = {
  'transforms that take whole requests': () => ({ transforms: [renamed()] }),
  'a transform that may not': () => ({ transforms: [renamed(), { transformRequest: (it) => it }] }),
  graphqlTools: () => ({
    transforms: [renamed()],
    graphqlTools: { batchDelegateToSchema, delegateToSchema, stitchSchemas },
  }),
};

async function start({ transforms, graphqlTools }: any, errors?: object[]) {
  const sent: { query: string; variables: any }[] = [];
  const executor: any = ({ document, variables }) => {
    sent.push({ query: print(document).replace(/\s+/g, ' '), variables });
    return {
      ...execute({ schema: UPSTREAM, document, variableValues: variables, rootValue }),
      errors,
    };
  };
  const schema = await createJoinedSchema({
    upstreams: { shop: { executor, sdl: SDL, transforms } },
    graphqlTools,
    ...definitionsOf({ 'Item.same: Item': 'items(ids: $id) { id }' }),
  });
  const query = async (source: string, variableValues?: any) =>
    JSON.parse(
      JSON.stringify(await executeJoined({ schema, document: parse(source), variableValues })),
    );
  return { sent, query };
}

describe.each(Object.entries(WAYS))('through %s', (way, options) => {
  it("each call has the operation's directives, and their variables", async () => {
    const { sent, query } = await start(options());
    const source = 'query ($in: Land) @market(country: $in) { item { same { price } } }';
    expect(await query(source, { in: 'DE' })).toEqual({ data: { item: { same: { price: 1 } } } });
    const call = {
      query: expect.stringMatching(/\$in: Country.*@market\(country: \$in\)/),
      variables: { in: 'DE' },
    };
    expect(sent).toMatchObject([call, call]);
  });

  it('a null variable is sent, and an absent one is not', async () => {
    const { sent, query } = await start(options());
    const source = 'query ($note: String) { item(note: $note) { id } }';
    await query(source, { note: null });
    await query(source, {});
    expect(sent.map(({ variables }) => variables.note)).toEqual([null, undefined]);
  });

  it('a long literal keeps its digits', async () => {
    const { sent, query } = await start(options());
    await query('{ item(at: 1.000000000000000001) { id } }');
    expect(sent[0].query).toContain('at: 1.000000000000000001');
  });

  it('a default is sent only if a transform may look for it', async () => {
    const { sent, query } = await start(options());
    await query('{ item { id } }');
    expect(sent[0].query.includes('size')).toBe(way === 'a transform that may not');
  });

  it('a nested Query stays in its request', async () => {
    const { sent, query } = await start(options());
    const { data } = await query('{ item { query { item { price } } } }');
    expect([data.item.query, sent.length]).toEqual([{ item: { price: 1 } }, 1]);
  });

  it('errors beside data reach the client, and the data stays', async () => {
    const errors = [{ message: 'stale', path: ['item', 'price'] }, { message: 'down' }];
    const { query } = await start(options(), errors);
    expect(await query('{ item { price } }')).toMatchObject({
      data: { item: { price: 1 } },
      errors,
    });
  });
});

it("converts a client's variable once, however many root fields use it", async () => {
  const shout = new MapLeafValues(
    (type, value) => (type === 'String' ? `${value}!` : value),
    (_, value) => value,
  );
  const { sent, query } = await start({ transforms: [shout] });
  await query('query ($n: String = "a") { a: item(note: $n) { id } b: item(note: $n) { id } }');
  expect(sent.map(({ variables }) => variables.n)).toEqual(['a!', 'a!']);
});
