import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { type Row, rowsOf, table } from './table.js';

/**
 * Made-up rows. Some keys are null or dangling, some parents have no children, and some have more
 * than any server's page holds.
 */
function generate(): Record<string, Row[]> {
  const draws = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: 10_000 });
  const upTo = (max: number) => (draws.pop()! % max) + 1;
  // The first row gets a quarter of all references, and the last one none.
  const keyTo = (count: number) => (upTo(4) === 1 ? 1 : upTo(count - 1));
  const nullable = (key: number) => (upTo(20) === 1 ? null : key);
  return {
    artists: rowsOf(60, (id) => ({ name: `Artist ${id}` })),
    albums: rowsOf(130, (id) => ({ title: `Album ${id}`, artistId: keyTo(60) })),
    genres: rowsOf(12, (id) => ({ name: `Genre ${id}` })),
    tracks: rowsOf(500, (id) => ({
      name: `Track ${id}`,
      albumId: nullable(keyTo(130)),
      genreId: nullable(upTo(20) === 1 ? 404 : keyTo(12)),
      composer: upTo(3) === 1 ? null : `Composer ${id % 7}`,
      milliseconds: id * 1000,
      unitPrice: id % 5 === 0 ? 1.99 : 0.99,
    })),
    playlists: rowsOf(14, (id) => ({
      name: `Playlist ${id}`,
      trackIds: [...new Set(Array.from({ length: (id - 1) * 9 }, () => upTo(500)))],
    })),
    sales: rowsOf(300, (id) => ({
      invoiceId: Math.ceil(id / 4),
      trackId: keyTo(500),
      unitPrice: 0.99,
      quantity: 1,
    })),
  };
}

// CHINOOK_JSON names a file with other rows for the same tables, as { artists: [...], ... }.
const file = process.env.CHINOOK_JSON;
const data: Record<string, Row[]> = file ? JSON.parse(readFileSync(file, 'utf8')) : generate();

/** Six tables in the shape of the Chinook sample database. Playlists list their tracks. */
export const chinook = {
  artists: table('artists', { name: 'String!' }, data.artists),
  albums: table('albums', { title: 'String!', artistId: 'Int!' }, data.albums),
  genres: table('genres', { name: 'String!' }, data.genres),
  tracks: table(
    'tracks',
    {
      name: 'String!',
      albumId: 'Int',
      genreId: 'Int',
      composer: 'String',
      milliseconds: 'Int!',
      unitPrice: 'Float!',
    },
    data.tracks,
  ),
  playlists: table('playlists', { name: 'String!', trackIds: '[Int!]!' }, data.playlists),
  sales: table(
    'sales',
    { invoiceId: 'Int!', trackId: 'Int!', unitPrice: 'Float!', quantity: 'Int!' },
    data.sales,
  ),
};

const FOREIGN_KEYS = [
  ['albums', 'artist', 'artists', 'albums."artistId" = artists.id'],
  ['tracks', 'album', 'albums', 'tracks."albumId" = albums.id'],
  ['tracks', 'genre', 'genres', 'tracks."genreId" = genres.id'],
  ['playlists', 'tracks', 'tracks', 'tracks.id = any(playlists."trackIds")'],
  ['sales', 'track', 'tracks', 'sales."trackId" = tracks.id'],
];

/** Both directions of the five keys. `on` is the condition of their join in Postgres. */
export const RELATIONS = FOREIGN_KEYS.flatMap(([owner, field, target, on]) => [
  { parent: owner, field, child: target, on },
  { parent: target, field: owner, child: owner, on },
]);
