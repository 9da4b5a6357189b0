import type { ApolloServerPlugin } from '@apollo/server';
import { Pool } from 'undici';
import type { Album, Artist, Genre, Track } from '../workload/data.js';
import { groupBy } from '../workload/group-by.js';
import type { ServiceName } from '../workload/services.js';

/** Calls one root field, with the rest of the selection, and gives its rows. */
type Call = <Row>(service: ServiceName, query: string, variables: object) => Promise<Row[]>;

const page = (field: string, selection: string): string =>
  `query ($first: Int!) { rows: ${field}(first: $first) { ${selection} } }`;
const lookUp = (field: string, selection: string): string =>
  `query ($ids: [Int!]!) { rows: ${field}(ids: $ids) { ${selection} } }`;

const TRACKS = page('tracks', 'name milliseconds albumId genreId');
const ARTISTS = page('artists', 'id name');
const ALBUMS_BY_ID = lookUp('albumsByIds', 'id title artistId');
const ARTISTS_BY_ID = lookUp('artistsByIds', 'id name');
const GENRES_BY_ID = lookUp('genresByIds', 'id name');
const ALBUMS_BY_ARTIST = lookUp('albumsByArtistIds', 'id title artistId');
const TRACKS_BY_ALBUM = lookUp('tracksByAlbumIds', 'name milliseconds albumId genreId');

/**
 * The least that the app could do. Once Apollo has parsed and validated the query, code written for
 * that one query makes the calls and joins their JSON. Nothing is executed, and no value is checked.
 */
export function handWrittenJoins(upstream: string): ApolloServerPlugin {
  const call = caller(upstream);
  return {
    requestDidStart: async () => ({
      async responseForOperation({ operationName, request, response }) {
        const join = operationName === 'Tracks' ? joinTracks : joinArtists;
        const data = await join(call, request.variables?.first);
        return { http: response.http, body: { kind: 'single', singleResult: { data } } };
      },
    }),
  };
}

async function joinTracks(call: Call, first: number): Promise<Record<string, unknown>> {
  const tracks = await call<Track>('tracks', TRACKS, { first });
  const [albums, genres] = await Promise.all([albumsOf(call, tracks), genresOf(call, tracks)]);
  return {
    tracks: tracks.map(({ name, milliseconds, albumId, genreId }) => ({
      name,
      milliseconds,
      album: albums.get(albumId),
      genre: genres.get(genreId),
    })),
  };
}

async function joinArtists(call: Call, first: number): Promise<Record<string, unknown>> {
  const artists = await call<Artist>('artists', ARTISTS, { first });
  const albums = await call<Album>('albums', ALBUMS_BY_ARTIST, keys(artists, 'id'));
  const tracks = await call<Track>('tracks', TRACKS_BY_ALBUM, keys(albums, 'id'));
  const genres = await genresOf(call, tracks);
  const albumsByArtist = groupBy(albums, ({ artistId }) => artistId);
  const tracksByAlbum = groupBy(tracks, ({ albumId }) => albumId);
  return {
    artists: artists.map((artist) => ({
      name: artist.name,
      albums: (albumsByArtist.get(artist.id) ?? []).map((album) => ({
        title: album.title,
        tracks: (tracksByAlbum.get(album.id) ?? []).map(({ name, milliseconds, genreId }) => ({
          name,
          milliseconds,
          genre: genres.get(genreId),
        })),
      })),
    })),
  };
}

async function albumsOf(call: Call, tracks: Track[]): Promise<Map<number, object>> {
  const albums = await call<Album>('albums', ALBUMS_BY_ID, keys(tracks, 'albumId'));
  const artists = namesById(await call('artists', ARTISTS_BY_ID, keys(albums, 'artistId')));
  return new Map(
    albums.map(({ id, title, artistId }) => [id, { title, artist: artists.get(artistId) }]),
  );
}

async function genresOf(call: Call, tracks: Track[]): Promise<Map<number, object>> {
  return namesById(await call('genres', GENRES_BY_ID, keys(tracks, 'genreId')));
}

function namesById(rows: (Artist | Genre)[]): Map<number, object> {
  return new Map(rows.map(({ id, name }) => [id, { name }]));
}

function keys<Row>(rows: Row[], key: keyof Row): { ids: unknown[] } {
  return { ids: [...new Set(rows.map((row) => row[key]))] };
}

function caller(upstream: string): Call {
  const pool = new Pool(upstream);
  const headers = { 'content-type': 'application/json' };
  return async (service, query, variables) => {
    const body = JSON.stringify({ query, variables });
    const reply = await pool.request({ method: 'POST', path: `/plain/${service}`, headers, body });
    return JSON.parse(await reply.body.text()).data.rows;
  };
}
