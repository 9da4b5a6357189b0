import { afterAll, beforeAll, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { chinook } from './support/chinook.js';
import { conditionOn, filterOf, sqlOf } from './support/conditions.js';
import { startGateway } from './support/gateway.js';
import { type Kind, type Server, startServer } from './support/start-server.js';

const { artists, albums, genres, tracks, playlists, sales } = chinook;
const SPLIT: [Kind, (typeof artists)[]][] = [
  ['postgraphile', [artists, tracks, playlists]],
  ['nestjs-query', [albums, { ...genres, paging: 'offset' }]],
  ['drizzle', [sales]],
];
const kindOf = (table: string) =>
  SPLIT.find(([, own]) => own.some(({ name }) => name === table))![0];

const pgTracks = (name: string, by: string, key: string) =>
  `allTracks(filter: $${name}, first: 200) @filter(${by}) @coerce { nodes { ids: ${key} } }`;
const albumsBy = (name: string, by: string, key: string) =>
  `albums(filter: $${name}, paging: { first: 50 }) @filter(${by}) @coerce { edges { node { ids: ${key} } } }`;
const BY_ROW_ID = 'by: { rowId: { in: $ids } }';
const NO_ID = 'none: { id: { is: null } }';
const track = pgTracks(
  'track',
  'by: { trackId: { inArray: $ids } }, none: { id: { isNull: true } }',
  'rowId',
);

/** Both directions of each key. Under `not`, a key that may be null needs `isNull: false`. */
const FILTERS = {
  typeDefs: `
    extend input ArtistFilter { albums: NqAlbumFilter }
    extend input TrackFilter {
      album: NqAlbumFilter  genre: NqGenreFilter  playlists: PlaylistFilter  sales: SalesFilters
    }
    extend input PlaylistFilter { tracks: TrackFilter }
    extend input NqAlbumFilter { artist: ArtistFilter  tracks: TrackFilter }
    extend input NqGenreFilter { tracks: TrackFilter }
    extend input SalesFilters { track: TrackFilter }
    extend input SalesFiltersOr { track: TrackFilter }`,
  resolvers: {
    ArtistFilter: { albums: albumsBy('albums', BY_ROW_ID, 'artistId') },
    TrackFilter: {
      album: albumsBy('album', 'by: { albumId: { in: $ids, isNull: false } }', 'id'),
      genre: `genres(filter: $genre) @filter(by: { genreId: { in: $ids, isNull: false } }) @coerce { nodes { ids: id } }`,
      playlists: `allPlaylists(filter: $playlists) @filter(${BY_ROW_ID}) { nodes { ids: trackIds } }`,
      sales: `sales(where: $sales) @filter(${BY_ROW_ID}) { ids: trackId }`,
    },
    PlaylistFilter: { tracks: pgTracks('tracks', 'by: { trackIds: { overlaps: $ids } }', 'rowId') },
    NqAlbumFilter: {
      artist: `allArtists(filter: $artist) @filter(by: { artistId: { in: $ids } }, ${NO_ID}) { nodes { ids: rowId } }`,
      tracks: pgTracks('tracks', `by: { id: { in: $ids } }, ${NO_ID}`, 'albumId'),
    },
    NqGenreFilter: {
      tracks: pgTracks('tracks', `by: { id: { in: $ids } }, ${NO_ID}`, 'genreId'),
    },
    SalesFilters: { track },
    SalesFiltersOr: { track },
  },
};

const PAGE = 7;

/** A page of the filtered table in descending order, as `{ ids, total }`. */
const READERS: Partial<
  Record<Kind, (table: typeof artists, filter: string, offset: number) => string>
> = {
  postgraphile: ({ typeName }, filter, offset) =>
    `all${typeName}s(filter: ${filter}, first: ${PAGE}, offset: ${offset}, orderBy: PRIMARY_KEY_DESC) { totalCount nodes { id: rowId } }`,
  'nestjs-query': ({ name }, filter, offset) => {
    const rest = `filter: ${filter}, sorting: { field: id, direction: DESC }`;
    return name === 'genres'
      ? `genres(${rest}, paging: { limit: ${PAGE}, offset: ${offset} }) { totalCount nodes { id } }`
      : `${name}(${rest}, paging: { first: ${PAGE + offset} }) { totalCount edges { node { id } } }`;
  },
  drizzle: ({ name }, filter, offset) =>
    `${name}(where: ${filter}, limit: ${PAGE}, offset: ${offset}, orderBy: { id: { direction: desc, priority: 1 } }) { id }`,
};

let servers: Server[];
let whole: Server;
beforeAll(async () => {
  [whole, ...servers] = await Promise.all([
    startServer('drizzle', Object.values(chinook)),
    ...SPLIT.map(([kind, tables]) => startServer(kind, tables)),
  ]);
});
afterAll(() => Promise.all([whole, ...servers].map((server) => server.stop())));

function start() {
  const upstreams = servers.map(({ kind, url }) => [
    kind,
    // Two of the servers have a `PageInfo`.
    kind === 'nestjs-query' ? { url, prefix: { types: 'Nq' } } : { url },
  ]);
  return startGateway(servers, { ...FILTERS, upstreams: Object.fromEntries(upstreams) });
}

it.each(Object.keys(chinook))(
  'filters on %s give the rows and the count of SQL EXISTS',
  async (name) => {
    const { app } = await start();
    const [table, kind] = [chinook[name], kindOf(name)];
    const filterType =
      kind === 'drizzle'
        ? 'SalesFilters'
        : `${kind === 'nestjs-query' ? 'Nq' : ''}${table.typeName}Filter!`;
    const sizes = new Set<string>();

    const property = fc.asyncProperty(
      conditionOn(name, kindOf),
      fc.nat(5),
      fc.boolean(),
      async (condition, offset, isVariable) => {
        const filter = filterOf(name, condition, kindOf);
        const literal = JSON.stringify(filter).replace(/"(\w+)":/g, '$1:');
        const field = READERS[kind]!(table, isVariable ? '$filter' : literal, offset);
        const { data, errors } = await app.query(
          `query ${isVariable ? `($filter: ${filterType})` : ''} { page: ${field} }`,
          { variables: isVariable ? { filter } : {} },
        );
        expect(errors).toBeUndefined();

        const rows = await whole.sql(
          `select id from ${name} where ${sqlOf(name, condition)} order by id desc`,
        );
        const { page } = data;
        const shown = page.nodes ?? page.edges?.slice(offset).map(({ node }) => node) ?? page;
        expect(shown.map(({ id }) => Number(id))).toEqual(
          rows.slice(offset, offset + PAGE).map(({ id }) => id),
        );
        if (kind !== 'drizzle') expect(page.totalCount).toBe(rows.length);
        sizes.add(rows.length === 0 ? 'none' : rows.length < table.rows.length ? 'some' : 'all');
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.PROPERTY_SEED ?? 1),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 25),
      endOnFailure: true,
    });
    expect([...sizes]).toEqual(expect.arrayContaining(['none', 'some']));
  },
);

it('a null filter is no filter, also when it is all that the client gave', async () => {
  const { data } = await start();
  const counts = await data(`{
    allTracks(filter: { album: null }) { totalCount }
    albums(filter: { artist: null }) { totalCount }
    sales(where: { track: null }) { id }
  }`);
  expect([counts.allTracks.totalCount, counts.albums.totalCount, counts.sales.length]).toEqual(
    [tracks, albums, sales].map(({ rows }) => rows.length),
  );
});
