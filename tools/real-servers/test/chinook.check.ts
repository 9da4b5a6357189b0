import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { RELATIONS, chinook } from './support/chinook.js';
import { pairsOf, startGateway, suggestFor } from './support/gateway.js';
import { type Kind, type Server, startServer } from './support/start-server.js';
import type { Table } from './support/table.js';

const { artists, albums, genres, tracks, playlists, sales } = chinook;
const ALL = Object.values(chinook);

const LAYOUTS: Record<string, Partial<Record<Kind, Table[]>>> = {
  'nestjs-query': { 'nestjs-query': ALL },
  'nestjs-query, paging by offset': {
    'nestjs-query': ALL.map((table) => ({ ...table, paging: 'offset' })),
  },
  'drizzle-graphql': { drizzle: ALL },
  PostGraphile: { postgraphile: ALL },
  'nestjs-query and drizzle-graphql': {
    'nestjs-query': [artists, tracks],
    drizzle: [albums, genres, playlists, sales],
  },
};

/** One Postgres with all the tables. */
let database: Server;
beforeAll(async () => void (database = await startServer('drizzle', ALL)));
afterAll(() => database?.stop());

describe.each(Object.entries(LAYOUTS))('on %s', (_, layout) => {
  const servers: Server[] = [];
  beforeAll(async () => {
    for (const [kind, tables] of Object.entries(layout)) {
      servers.push(await startServer(kind as Kind, tables));
    }
  });
  afterAll(() => Promise.all(servers.map((server) => server.stop())));

  it('suggest finds the ten relations, batched, and each gives the rows of an SQL join', async () => {
    const { proposals, options } = await suggestFor(servers);
    expect(proposals.map(({ fieldName }) => fieldName).sort()).toEqual(
      RELATIONS.map(({ field }) => field).sort(),
    );
    expect(proposals.filter(({ text }) => text.includes('@unbatched'))).toEqual([]);

    const gateway = await startGateway(servers, options);
    for (const { parent, field, child, on } of RELATIONS) {
      const expected = await database.sql(
        `select ${parent}.id as parent, ${child}.id as child from ${parent} join ${child} on ${on}`,
      );
      // The largest page of these servers.
      expect(expected.length).toBeGreaterThan(100);
      expect({ [`${parent}.${field}`]: await gateway.pairs(parent, field, child) }).toEqual({
        [`${parent}.${field}`]: pairsOf(expected),
      });
    }
  });

  it('suggest --filters proposes filters that give the rows of SQL EXISTS', async () => {
    const gateway = await startGateway(servers, (await suggestFor(servers, true)).options);
    // Only PostGraphile can compare the list column with the keys that a search finds.
    const relations = RELATIONS.filter(
      ({ parent }) => parent !== 'playlists' || layout.postgraphile,
    );
    for (const { parent, field, child, on } of relations) {
      for (const ids of [[2, 3, 4, 5, 6, 7, 8, 9], [9999]]) {
        const expected = await database.sql(`select id from ${parent} where exists
          (select from ${child} where ${on} and ${child}.id in (${ids})) order by id`);
        expect(expected.length > 0).toBe(ids.length > 1);
        expect({
          [`${parent}.${field}`]: await gateway.filtered(parent, field, child, ids),
        }).toEqual({
          [`${parent}.${field}`]: expected.map(({ id }) => id),
        });
      }
    }
  });
});
