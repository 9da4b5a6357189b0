import { describe, expect, it } from '@jest/globals';
import { errorsOf, upstreamOf, useServer, variantOf } from './harness.js';

const TYPE_DEFS = `
  scalar Any
  interface Node { id: ID! }
  enum Flag { FRAGILE  COLD }
  type Ship implements Node { id: ID!  portId: ID  portIds: [ID]  grams: Int  flags: [Flag!] }
  type Port implements Node { id: ID!  gid: ID!  city: City  code: String!  docks: [Dock!] }
  type City { name: String!  size: Int }
  type Dock { name: String! }
  type Edge { node: Port! }
  type Connection { edges: [Edge!]! }
  type Data { port: Port }
  type Envelope { data: Data  items: [Port] }
  type Quote { id: ID!  text: String }
  type Harbour { ports(ids: [ID!]!, suffix: String = "!"): [Port!]!  port(id: ID!): Port }
  input Ask { id: ID!  grams: Int  flags: [Flag!]  ports: [ID!] }
  type Query {
    ships: [Ship!]!
    ports(ids: [ID!]!): [Port!]!
    connection(ids: [ID!]!): Connection!
    byGid(gids: [ID!]!): [Port!]!
    findPort(id: ID!): Envelope
    inOrder(ids: [ID!]!, limit: Int = 100): [Port]!
    strictlyInOrder(ids: [ID!]!): [Port!]!
    wrapped(ids: [ID!]!): Envelope!
    names(ids: [ID!]!): [String]!
    docksOf(ids: [ID!]!): [[Dock!]]!
    search(id: ID!): [Node!]!
    node(id: ID!): Node
    entities(representations: [Any!]!): [Node]!
    harbour(country: String): Harbour!
    quotes(asks: [Ask!]!): [Quote!]!
  }
`;

const port = (id: string, city: string | null, ...docks: string[]) => ({
  __typename: 'Port',
  id,
  gid: `gid://{sea}/Port/${id}`,
  code: id.toUpperCase(),
  city: city && { name: city, size: city.length },
  docks: docks.map((name) => ({ name })),
});
const PORTS = [port('a', 'Oslo', 'A1', 'A2'), port('b', null, 'B1'), port('c', 'Cork')];
const SHIPS = [
  { __typename: 'Ship', id: '1', portId: 'a', portIds: ['b', 'a'], grams: 5, flags: ['COLD'] },
  { __typename: 'Ship', id: '2', portId: 'b', portIds: ['x', 'c'], grams: null, flags: [] },
  { __typename: 'Ship', id: '3', portId: 'a', portIds: [], grams: 7, flags: null },
  { __typename: 'Ship', id: '4', portId: null, portIds: null, grams: 1, flags: ['FRAGILE'] },
];
const portOf = (id) => PORTS.find((each) => each.id === id);
const portsOf = (ids) => PORTS.filter(({ id }) => ids.includes(id));

function api({ Query = {}, ...others }: any = {}) {
  return upstreamOf(TYPE_DEFS, {
    Harbour: {
      ports: ({ country }, { ids, suffix }) =>
        portsOf(ids).map((each) => ({ ...each, code: `${country}${each.code}${suffix}` })),
      port: (_, { id }) => portOf(id),
    },
    ...others,
    Query: {
      ships: () => SHIPS,
      ports: (_, { ids }) => portsOf(ids),
      connection: (_, { ids }) => ({ edges: portsOf(ids).map((node) => ({ node })) }),
      byGid: (_, { gids }) => PORTS.filter(({ gid }) => gids.includes(gid)),
      findPort: (_, { id }) => ({ data: { port: portOf(id) } }),
      inOrder: (_, { ids, limit }) => ids.slice(0, limit).map(portOf),
      strictlyInOrder: (_, { ids }) => ids.map(portOf),
      wrapped: (_, { ids }) => ({ items: ids.map(portOf) }),
      names: (_, { ids }) => ids.map((id) => portOf(id)?.city?.name),
      docksOf: (_, { ids }) => ids.map((id) => portOf(id)?.docks),
      search: (_, { id }) => (id === 'a' ? [SHIPS[0], ...PORTS] : []),
      node: (_, { id }) => (id === 'b' ? SHIPS[0] : portOf(id)),
      entities: (_, { representations }) => representations.map(({ id }) => portOf(id)),
      harbour: (_, args) => args,
      quotes: (_, { asks }) =>
        asks.map(({ id, ...rest }) => ({ id, text: Object.values(rest).map(String).join('/') })),
      ...Query,
    },
  });
}

/** Leaves only the scalars of a value, so that the tables below stay short. */
const bare = (value) =>
  Array.isArray(value)
    ? value.map(bare)
    : value && typeof value === 'object'
      ? bare(Object.values(value)[0])
      : value;

const GID = '@format(gid: "gid://{{sea}}/Port/{portId}")';
const GIDS = '@format(gid: "gid://{{sea}}/Port/{portIds}")';
const OWN = ['A', 'B', 'A', null];
const CITIES = ['Oslo', null, 'Oslo', null];
const DOCKS = [['A1', 'A2'], ['B1'], ['A1', 'A2'], []];
const SELECTIONS = { Port: '{ code }', Dock: '{ name }', City: '{ name }', Quote: '{ text }' };
const server = useServer();

describe.each(['in-process', 'remote'] as const)('%s', (kind) => {
  async function run(type: string, text: string, upstream = api()) {
    const { join } = variantOf(kind, 'graphql-js', server);
    const { query } = await join(upstream.schema, { [`Ship.it: ${type}`]: text });
    const result = await query(`{ ships { it ${SELECTIONS[/\w+/.exec(type)![0]] ?? ''} } }`);
    return { values: bare(result.data.ships), errors: errorsOf(result), result };
  }

  it.each([
    ['Port', 'findPort(id: $portId) @unbatched @pick(path: "data.port")', OWN],
    ['String', 'findPort(id: $portId) @unbatched @pick(path: "data.port.city.name")', CITIES],
    ['[Dock!]', 'findPort(id: $portId) @unbatched @pick(path: "data.port.docks")', DOCKS],
    ['City', 'ports(ids: $portId) @pick(path: "city") { portId: id }', CITIES],
    ['Int', 'ports(ids: $portId) @pick(path: "city.size") { portId: id }', [4, null, 4, null]],
    ['[Dock!]!', 'ports(ids: $portId) @pick(path: "docks") { portId: id }', DOCKS],
    [
      'String',
      'ports(ids: $portId) @pick(path: "docks.name") { portId: id }',
      ['A1', 'B1', 'A1', null],
    ],
    [
      'City',
      'connection(ids: $portId) @pick(path: "node.city") { edges { node { portId: id } } }',
      CITIES,
    ],
    [
      'City',
      'connection(ids: $portId) @pick(path: "city") { edges { node { portId: id } } }',
      CITIES,
    ],
    [
      '[City]',
      'ports(ids: $portIds) @pick(path: "city") { portIds: id }',
      [[null, 'Oslo'], ['Cork'], [], []],
    ],
    [
      '[City!]',
      'ports(ids: $portIds) @pick(path: "city") { portIds: id }',
      [['Oslo'], ['Cork'], [], []],
    ],
    [
      '[String!]',
      'ports(ids: $portIds) @pick(path: "docks.name") @slice(offset: 1, limit: 1) { portIds: id }',
      [['A1'], [], [], []],
    ],
    ['Port', 'inOrder(ids: $portId) @positional', OWN],
    ['Port', 'inOrder(ids: $portId, limit: 1) @positional', OWN],
    ['String', 'names(ids: $portId) @positional', CITIES],
    ['[Dock!]!', 'docksOf(ids: $portId) @positional', DOCKS],
    ['[Port]', 'inOrder(ids: $portIds) @positional', [['B', 'A'], [null, 'C'], [], []]],
    ['String', 'wrapped(ids: $portId) @positional @pick(path: "items.city.name")', CITIES],
    ['Port', 'wrapped(ids: $portId) @positional { items }', OWN],
    ['Port', `byGid(gids: $gid) ${GID} { gid }`, OWN],
    ['[Port!]', `byGid(gids: $gid) ${GIDS} { gid }`, [['B', 'A'], ['C'], [], []]],
    ['Port', `ports(ids: $portId) ${GID} { gid }`, OWN],
    [
      'Port',
      'node(id: $key) @unbatched @let(p: "portId") @format(key: "{p}")',
      ['A', null, 'A', null],
    ],
    [
      'Port',
      'harbour(country: "x") { ports(ids: $portId) { portId: id } }',
      ['xA!', 'xB!', 'xA!', null],
    ],
    ['Port', 'entities(representations: [{ type: "Port", id: $portId }]) @positional', OWN],
    ['Port', 'harbour @unbatched { port(id: $portId) }', OWN],
    ['Port', 'harbour(country: "") @positional { ports(ids: $portId, suffix: "") }', OWN],
    ['Port', 'search(id: $portId) @unbatched', ['A', null, 'A', null]],
    [
      '[Port!]',
      'search(id: $portId) @unbatched @slice(limit: 2)',
      [['A', 'B'], [], ['A', 'B'], []],
    ],
    [
      'Quote',
      'quotes(asks: [{ id: $id, grams: $grams, flags: $flags }]) { id }',
      ['5/COLD', 'null/', '7/null', '1/FRAGILE'],
    ],
    [
      'Quote',
      'quotes(asks: [{ id: $portId, grams: $grams }]) { portId: id }',
      ['5', 'null', '7', null],
    ],
    [
      'Quote',
      'quotes(asks: [{ id: $id, ports: $portIds }]) @positional',
      ['b,a', 'x,c', '', 'null'],
    ],
    ['Quote', 'quotes(asks: [{ id: $id, ports: $portId }]) { id }', ['a', 'b', 'a', 'null']],
  ])('%s = %s', async (type, text, expected) => {
    const { values, errors } = await run(type, text);
    expect(errors).toEqual([]);
    expect(values).toEqual(expected);
  });

  it.each([
    ['City', 'ports(ids: $portId) @pick(path: "city") { portId: id }', 'it.name'],
    ['String', 'ports(ids: $portId) @pick(path: "city.name") { portId: id }', 'it'],
    ['City', 'findPort(id: $portId) @unbatched @pick(path: "data.port.city")', 'it.name'],
    ['[City!]', 'inOrder(ids: $portIds) @positional @pick(path: "city")', 'it.0.name'],
  ])("puts an error inside %s = %s at the client's path", async (type, text, path) => {
    const name = (city) => (city.name === 'Oslo' ? new Error('Secret') : city.name);
    const { errors } = await run(type, text, api({ City: { name } }));
    expect(errors[0]).toBe(`ships.0.${path}: Secret`);
    expect(errors.join()).not.toContain('ships.1');
  });

  it.each(['inOrder', 'strictlyInOrder'])(
    'fails only the parents of a failed item of %s',
    async (root) => {
      const code = (row) => (row.id === 'a' ? new Error('Secret') : row.code);
      const { values, errors } = await run(
        'Port',
        `${root}(ids: $portId) @positional`,
        api({ Port: { code } }),
      );
      expect(values).toEqual([null, 'B', null, null]);
      expect(errors).toEqual(['ships.0.it.code: Secret', 'ships.2.it.code: Secret']);
    },
  );

  it('refuses a positional reply of another length', async () => {
    const upstream = api({ Query: { inOrder: () => [PORTS[1]] } });
    const { values, result } = await run('Port', 'inOrder(ids: $portId) @positional', upstream);
    expect(values).toEqual([null, null, null, null]);
    expect(result.errors.map(({ extensions }) => extensions.code)).toEqual(
      Array(3).fill('UPSTREAM_BAD_RESPONSE'),
    );
  });

  it("passes a client's parameters at each level of a namespace, and leaves defaults alone", async () => {
    const { query } = await variantOf(kind, 'graphql-js', server).join(api().schema, {
      'Ship.port(country: String!, suffix: String): Port':
        'harbour(country: $country) @optionalArgs { ports(ids: $portId, suffix: $suffix) { portId: id } }',
    });
    const { data } = await query(
      '{ ships { a: port(country: "no") { code } b: port(country: "ie", suffix: "?") { code } } }',
    );
    expect(data.ships[0]).toEqual({ a: { code: 'noA!' }, b: { code: 'ieA?' } });
  });
});
