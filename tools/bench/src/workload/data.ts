export interface Artist {
  readonly id: number;
  readonly name: string;
}

export interface Genre {
  readonly id: number;
  readonly name: string;
}

export interface Album {
  readonly id: number;
  readonly title: string;
  readonly artistId: number;
}

export interface Track {
  readonly id: number;
  readonly name: string;
  readonly albumId: number;
  readonly genreId: number;
  readonly composer: string | null;
  readonly milliseconds: number;
  readonly unitPrice: number;
}

export interface Catalogue {
  readonly artists: readonly Artist[];
  readonly albums: readonly Album[];
  readonly genres: readonly Genre[];
  readonly tracks: readonly Track[];
}

const SYLLABLES = 'la mor ven ti sa ro nel du ka bri on fé ul zan mi tor'.split(' ');

/** Made-up rows in the shape and numbers of the Chinook sample database, the same on every call. */
export function generateCatalogue(scale = 1): Catalogue {
  const random = seededRandom(1);
  const below = (limit: number): number => Math.floor(random() * limit);
  // A few artists and genres have most of the rows, and some artists have none.
  const popular = (count: number, skew: number): number => 1 + Math.floor(random() ** skew * count);
  const word = (): string => rows(1 + below(3), () => SYLLABLES[below(SYLLABLES.length)]).join('');
  const words = (count: number): string => rows(count, word).join(' ');

  const artists = rows(275 * scale, (id) => ({ id, name: words(3) }));
  const genres = rows(25 * scale, (id) => ({ id, name: words(2) }));
  const albums = rows(347 * scale, (id) => ({
    id,
    title: words(4),
    artistId: popular(artists.length, 1.5),
  }));
  const albumIds = rows(3503 * scale, () => 1 + below(albums.length)).sort((a, b) => a - b);
  const tracks = albumIds.map((albumId, index) => ({
    id: index + 1,
    name: words(3),
    albumId,
    genreId: popular(genres.length, 3),
    composer: random() < 0.28 ? null : words(4),
    milliseconds: 120_000 + below(300_000),
    unitPrice: 0.99,
  }));
  return { artists, albums, genres, tracks };
}

function rows<Row>(count: number, create: (id: number) => Row): Row[] {
  return Array.from({ length: count }, (_, index) => create(index + 1));
}

/** The Park–Miller generator. */
function seededRandom(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return () => (state = (state * 48_271) % modulus) / modulus;
}
