import { generateCatalogue, type Album, type Artist, type Genre, type Track } from './data.js';
import { groupBy } from './group-by.js';

/** An indexed look-up. Rows come in the order of the keys. */
export type Lookup<Row> = (keys: readonly number[]) => Row[];

/** The data access that every contestant's upstream shares. */
export interface Store {
  tracks(first: number): Track[];
  artists(first: number): Artist[];
  readonly albumsByIds: Lookup<Album>;
  readonly artistsByIds: Lookup<Artist>;
  readonly genresByIds: Lookup<Genre>;
  readonly albumsByArtistIds: Lookup<Album>;
  readonly tracksByAlbumIds: Lookup<Track>;
}

export function createStore(scale = 1): Store {
  const { artists, albums, genres, tracks } = generateCatalogue(scale);
  return {
    tracks: (first) => tracks.slice(0, first),
    artists: (first) => artists.slice(0, first),
    albumsByIds: index(albums, ({ id }) => id),
    artistsByIds: index(artists, ({ id }) => id),
    genresByIds: index(genres, ({ id }) => id),
    albumsByArtistIds: index(albums, ({ artistId }) => artistId),
    tracksByAlbumIds: index(tracks, ({ albumId }) => albumId),
  };
}

function index<Row>(rows: readonly Row[], keyOf: (row: Row) => number): Lookup<Row> {
  const groups = groupBy(rows, keyOf);
  return (keys) => {
    const found: Row[] = [];
    for (const key of keys) found.push(...(groups.get(key) ?? []));
    return found;
  };
}
