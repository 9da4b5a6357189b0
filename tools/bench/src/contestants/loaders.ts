import { makeExecutableSchema } from '@graphql-tools/schema';
import DataLoader from 'dataloader';
import type { GraphQLSchema } from 'graphql';
import type { Album, Artist, Track } from '../workload/data.js';
import { groupBy } from '../workload/group-by.js';
import { WHOLE_SDL, rootResolvers } from '../workload/schemas.js';
import type { Lookup, Store } from '../workload/store.js';

/** A request creates only the loaders that it uses. */
type Context = Partial<Record<string, DataLoader<number, unknown>>>;

/** One schema with a hand-written DataLoader resolver for each relation. */
export function loaderSchema(store: Store): GraphQLSchema {
  const { albumsByIds, genresByIds, artistsByIds } = store;
  const albumsOf = grouped(store.albumsByArtistIds, ({ artistId }) => artistId);
  const tracksOf = grouped(store.tracksByAlbumIds, ({ albumId }) => albumId);
  const relations = {
    Track: {
      album: ({ albumId }: Track, _: unknown, context: Context) =>
        (context.album ??= loader(albumsByIds)).load(albumId),
      genre: ({ genreId }: Track, _: unknown, context: Context) =>
        (context.genre ??= loader(genresByIds)).load(genreId),
    },
    Album: {
      artist: ({ artistId }: Album, _: unknown, context: Context) =>
        (context.artist ??= loader(artistsByIds)).load(artistId),
      tracks: ({ id }: Album, _: unknown, context: Context) =>
        (context.tracks ??= loader(tracksOf)).load(id),
    },
    Artist: {
      albums: ({ id }: Artist, _: unknown, context: Context) =>
        (context.albums ??= loader(albumsOf)).load(id),
    },
  };
  return makeExecutableSchema({
    typeDefs: WHOLE_SDL,
    resolvers: [rootResolvers(store), relations],
  });
}

function loader(lookUp: Lookup<unknown>): DataLoader<number, unknown> {
  return new DataLoader((keys) => Promise.resolve(lookUp(keys)));
}

function grouped<Row>(lookUp: Lookup<Row>, keyOf: (row: Row) => number): Lookup<Row[]> {
  return (keys) => {
    const groups = groupBy(lookUp(keys), keyOf);
    return keys.map((key) => groups.get(key) ?? []);
  };
}
