import { makeExecutableSchema } from '@graphql-tools/schema';
import { describe, expect, it } from '@jest/globals';
import { GraphQLISODateTime, GraphQLTimestamp } from '@nestjs/graphql';
import { GraphQLScalarType, execute, parse, print } from 'graphql';
import { createJoinedSchema, executeJoined } from 'nestjs-graphql-join/core';
import { Readable } from 'node:stream';
import { definitionsOf } from '../conformance/harness.js';
import { gateway } from './support/gateway.js';
import { serve } from './support/servers.js';

const api = (typeDefs: string, resolvers: any) => makeExecutableSchema({ typeDefs, resolvers });

describe('defaults', () => {
  const sdl = (limit: number, extra: string) => `
    input Where { id: [ID!], state: String = "s${limit}" }
    type Row { id: ID!, args: String }
    type Query { rows(where: Where, take: Int = ${limit} ${extra}): [Row!]!, seed: Row }`;
  const now = api(sdl(2, ''), {
    Query: {
      rows: (_root, args) => [{ id: '1', args: JSON.stringify(args) }],
      seed: () => ({ id: '1' }),
    },
  });

  it("are the upstream's to apply, even after it has changed or dropped them", async () => {
    const { url } = await serve(now);
    const { query } = await gateway({
      typeDefs: sdl(7, 'old: Int = 1'),
      upstream: { url },
      joins: {
        'Row.same: Row': 'rows(where: { id: $id }) { id }',
        'Row.like(where: Where!): [Row]': 'rows(where: $where) @unbatched',
      },
    });
    const { data, errors } = await query(
      'query ($w: Where!) { a: rows(where: $w) { args } seed { same { args } like(where: $w) { args } } }',
      { variables: { w: { id: ['1'] } } },
    );
    const args = JSON.stringify({ where: { id: ['1'], state: 's2' }, take: 2 });
    expect(errors).toBeUndefined();
    expect(data).toEqual({ a: [{ args }], seed: { same: { args }, like: [{ args }] } });
  });

  it('that a join writes out are sent', async () => {
    const { url } = await serve(now);
    const joins = { 'Row.all: [Row]': 'rows(where: { state: "s7" }, take: 7) @unbatched' };
    const { query } = await gateway({ typeDefs: sdl(7, ''), upstream: { url }, joins });
    const { data } = await query('{ seed { all { args } } }');
    expect(JSON.parse(data.seed.all[0].args)).toEqual({ where: { state: 's7' }, take: 7 });
  });
});

it('keeps every digit of a literal, in a root field, a join and its parameter', async () => {
  const numeric = new GraphQLScalarType({
    name: 'numeric',
    parseValue: JSON.stringify,
    parseLiteral: (node) => print(node),
  });
  const { query } = await gateway({
    typeDefs:
      'scalar numeric enum E { A } input In { n: numeric, e: E } type Row { id: ID } type Query { row: Row, echo(in: In): String }',
    resolvers: { numeric, Query: { row: () => ({ id: 1 }), echo: (_root, args) => args.in.n } },
    joins: {
      'Row.fixed: String': 'echo(in: { n: 1.000000000000000001, e: A }) @unbatched',
      'Row.given(n: numeric!): String': 'echo(in: { n: $n }) @unbatched',
    },
  });
  const json = '{id: 9007199254740993}';
  const { data } = await query(
    `{ echo(in: { n: ${json} }) row { fixed given(n: ${json}) short: given(n: 1.5) } }`,
  );
  expect(data).toEqual({
    echo: json,
    row: { fixed: '1.000000000000000001', given: json, short: '1.5' },
  });
});

describe.each([
  ['an ISO text', GraphQLISODateTime, '2024-02-03T10:00:00.123456+02:00'],
  ['epoch milliseconds', GraphQLTimestamp, '2024-02-03'],
])("where the app's scalar is %s", (_, scalar, when) => {
  async function joined() {
    const seen: unknown[] = [];
    const upstream = await serve(
      api(`scalar When type Event { at: When! } type Query { events(at: [When!]): [Event!]! }`, {
        Query: { events: (_root, { at = [] }) => (seen.push(...at), [{ at: when }]) },
      }),
    );
    const When = new GraphQLScalarType({
      ...scalar.toConfig(),
      name: 'When',
      parseValue: (value: any) => new Date(value),
      parseLiteral: (node: any) => new Date(node.value),
    });
    const own = api(
      'scalar When type Day { at: When! } type Query { days(at: [When!]): [Day!]! }',
      {
        When,
        Query: {
          days: (_root, { at }) => at.map((date: Date) => ({ at: new Date(date.getTime()) })),
        },
      },
    );
    const schema = await createJoinedSchema({
      upstreams: { own: { schema: own }, remote: { url: upstream.url } },
      ...definitionsOf({
        'Event.day: Day': 'days(at: $at) { at }',
        'Event.same: Event': 'events(at: $at) { at }',
      }),
    });
    return { schema, seen, asTheAppHasIt: scalar.serialize(new Date(when)) };
  }

  it.each([execute, executeJoined])('values pass unchanged under %p', async (run) => {
    const { schema, seen } = await joined();
    const document = parse(`query ($at: When!) { events(at: [$at, "${when}"]) { at } }`);
    expect(await run({ schema, document, variableValues: { at: when } })).toEqual({
      data: { events: [{ at: when }] },
    });
    expect(seen).toEqual([when, when]);
  });

  it("keys compare through the app's scalar, and go back as they came", async () => {
    const { schema, seen, asTheAppHasIt } = await joined();
    const { data } = await executeJoined({
      schema,
      document: parse('{ events { day { at } same { at } } }'),
    });
    expect(data).toEqual({ events: [{ day: { at: asTheAppHasIt }, same: { at: when } }] });
    expect(seen).toEqual([when]);
  });
});

it.each([
  ['a File', new File(['text'], 'a.txt')],
  ["graphql-upload's object", { promise: Promise.resolve({}) }],
  ['a promise', Promise.resolve({})],
  ['a stream', Readable.from([])],
])('refuses %s for a remote upstream, and makes no call', async (_, file) => {
  const upstream = await serve(() => ({ data: { attach: true } }));
  const sdl =
    'scalar Upload input In { files: [Upload] } type Query { a: Int } type Mutation { attach(in: In): Boolean }';
  const schema = await createJoinedSchema({ upstreams: { files: { url: upstream.url, sdl } } });
  const document = parse('mutation ($in: In) { attach(in: $in) }');
  const { errors } = await executeJoined({
    schema,
    document,
    variableValues: { in: { files: [file] } },
  });
  expect(errors![0]).toMatchObject({
    message: expect.stringContaining('cannot be sent a file'),
    extensions: { code: 'BAD_USER_INPUT' },
  });
  expect(upstream.requests).toEqual([]);
});
