import { makeExecutableSchema } from '@graphql-tools/schema';
import type { GraphQLSchema } from 'graphql';
import type { Album, Artist, Track } from '../workload/data.js';
import { WHOLE_SDL, rootResolvers } from '../workload/schemas.js';
import type { Store } from '../workload/store.js';

/** The floor: graphql-js's default resolver over objects that already point at each other. */
export function prejoinedSchema(store: Store): GraphQLSchema {
  return makeExecutableSchema({ typeDefs: WHOLE_SDL, resolvers: rootResolvers(prejoin(store)) });
}

/** Links the store's rows in place. */
export function prejoin(store: Store): Store {
  const linkTrack = (track: Track): Track =>
    Object.assign(track, {
      album: store.albumsByIds([track.albumId])[0],
      genre: store.genresByIds([track.genreId])[0],
    });
  const linkAlbum = (album: Album): Album =>
    Object.assign(album, {
      artist: store.artistsByIds([album.artistId])[0],
      tracks: store.tracksByAlbumIds([album.id]).map(linkTrack),
    });
  const linkArtist = (artist: Artist): Artist =>
    Object.assign(artist, { albums: store.albumsByArtistIds([artist.id]).map(linkAlbum) });
  store.artists(Infinity).forEach(linkArtist);
  return store;
}
