import { checkConfig } from '@graphql-join/language';
import { expect, it } from '@jest/globals';
import { buildSchema } from 'graphql';
import { describeJoin } from '../src/explain/describe-join.js';

const schema = buildSchema(`
  interface Node { id: ID! }
  type Port implements Node { id: ID!  city: String }
  type Ship { portId: ID!  year: Int! }
  type Data { port: Port }  type Found { data: Data }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  type PortConnection { nodes: [Port!]!  pageInfo: PageInfo! }
  type PortList { items: [Port!]!  totalItems: Int! }
  type Harbour { ports(ids: [ID!]): [Port!]! }
  input Paging { first: Int  after: String }  input Options { skip: Int  take: Int }
  input Ask { id: ID!  year: Int! }
  type Query {
    ports(ids: [ID!], asks: [Ask!], limit: Int): [Port]!
    connection(ids: [ID!], paging: Paging = { first: 10 }): PortConnection!
    list(ids: [ID!], options: Options): PortList!
    find(id: ID!): Found  search(id: ID!): [Port!]!  node(id: ID!): Node  harbour: Harbour!
  }`);

it.each([
  ['Port', 'ports(ids: $portId) { portId: id }', ''],
  ['Port', 'find(id: $portId) @unbatched @pick(path: "data.port")', 'picks data.port'],
  ['String', 'ports(ids: $portId) @pick(path: "city") { portId: id }', 'picks city'],
  ['Port', 'ports(ids: $portId) @positional', 'rows by position'],
  ['Port', 'ports(ids: $gid) @format(gid: "Port/{portId}") { gid: id }', 'formats $gid'],
  ['Port', 'harbour { ports(ids: $portId) { portId: id } }', 'through harbour.ports'],
  ['Port', 'node(id: $portId) @unbatched', 'only if it is of type Port'],
  ['Port', 'search(id: $portId) @unbatched', 'the first of a list'],
  ['Port', 'ports(asks: [{ id: $portId, year: $year }]) { portId: id }', 'keys as tuples'],
  [
    'Port',
    'connection(ids: $portId) { nodes { portId: id } }',
    'paged: a call for each page of 10',
  ],
  [
    'Port',
    'connection(ids: $portId, paging: { first: 50 }) { nodes { portId: id } }',
    'paged: a call for each page of 50',
  ],
  [
    'Port',
    'list(ids: $portId) { items { portId: id } }',
    'paged: reads all pages, with fewer keys and then through options.skip',
  ],
  [
    '[Port]',
    'ports(ids: $portId, limit: 5) { portId: id }',
    'paged: applies limit to each parent by itself',
  ],
  [
    'Port',
    'ports(ids: $portId) @batch(maxRows: 100, maxSize: 50) { portId: id }',
    'paged: asks again with fewer keys when a page is full; at most 100 rows a reply; at most 50 keys a call',
  ],
])('describes %s = %s', (type, text, description) => {
  const { joins } = checkConfig({
    schema,
    typeDefs: [`extend type Ship { port: ${type} }`],
    joins: [{ typeName: 'Ship', fieldName: 'port', text }],
  });
  expect(describeJoin(joins.get('Ship.port')!).join('; ')).toBe(description);
});
