export const QUERY_NAMES = ['small', 'wide', 'deep'] as const;

export type QueryName = (typeof QUERY_NAMES)[number];

export interface Request {
  readonly query: string;
  readonly variables: Readonly<Record<string, number>>;
}

const TRACKS = `query Tracks($first: Int!) {
  tracks(first: $first) { name milliseconds album { title artist { name } } genre { name } }
}`;

const ARTISTS = `query Artists($first: Int!) {
  artists(first: $first) { name albums { title tracks { name milliseconds genre { name } } } }
}`;

const QUERIES = {
  small: { query: TRACKS, parents: 10 },
  wide: { query: TRACKS, parents: 3500 },
  deep: { query: ARTISTS, parents: 275 },
};

let serial = 0;

/** The same query under an operation name that has not been used before. */
export function withNewName(query: string): string {
  return query.replace('(', `_serial${serial++}(`);
}

export function withoutSerial(query: string): string {
  return query.replace(/_serial\d+/, '');
}

export function requestFor(name: QueryName, scale = 1): Request {
  const { query, parents } = QUERIES[name];
  return { query, variables: { first: parents * scale } };
}
