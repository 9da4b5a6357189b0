import { afterEach, describe, expect, it, jest } from '@jest/globals';
import { errorsOf, upstreamOf, useServer, variantOf } from './harness.js';

const TYPE_DEFS = `
  type Book { id: Int!  reviewIds: [Int!]! }
  type Review { id: Int!  bookId: Int!  text: String! }
  type Anonymous { bookId: Int! }
  type Edge { node: Review!  cursor: String! }
  type PageInfo { hasNextPage: Boolean  endCursor: String }
  type More { hasNextPage: Boolean }
  type Connection { edges: [Edge!]!  pageInfo: PageInfo! }
  type OldConnection { edges: [Edge!]!  pageInfo: More! }
  type List { items: [Review!]!  totalItems: Int! }
  type Tokens { items: [Review!]!  nextToken: String }
  type Shop { reviews(ids: [Int!]!, limit: Int = 10, offset: Int! = 0): [Review!]! }
  type Group { bookId: Int!  reviews(limit: Int = 10): [Review!]! }
  input Paging { first: Int  last: Int  after: String }
  input Options { ids: [Int!]  skip: Int  take: Int }
  input Page { page: Int = 1  perPage: Int = 10 }
  type Query {
    books: [Book!]!
    cursor(ids: [Int!]!, paging: Paging! = { first: 10 }): Connection!
    edges(ids: [Int!]!, after: String): OldConnection!
    token(ids: [Int!]!, nextToken: String): Tokens!
    total(options: Options): List!
    offset(ids: [Int!], skip: Int = 0, limit: Int = 10): [Review!]!
    numbered(ids: [Int!]!, at: Page): [Review!]!
    capped(ids: [Int!]!, offset: Int): [Review!]!
    fixed(ids: [Int!]!, limit: Int = 10): [Review!]!
    free(ids: [Int!], reviewIds: [Int!], limit: Int, offset: Int, last: Int): [Review!]!
    ofBook(id: Int!, limit: Int = 10, offset: Int): [Review!]!
    anonymous(ids: [Int!]!, limit: Int = 10, offset: Int): [Anonymous!]!
    groups(ids: [Int!]!): [Group!]!
    shop: Shop!
  }
`;

const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Book n has `counts[n]` reviews. The books' reviews come in turns, and a page holds ten. */
function api(counts: number[], { Query = {}, ...others }: any = {}) {
  const reviews = range(Math.max(...counts))
    .flatMap((turn) => counts.flatMap((count, bookId) => (turn < count ? { bookId } : [])))
    .map((review, id) => ({ ...review, id, text: `${id}` }));
  const of = (ids?: number[]) => reviews.filter(({ bookId }) => ids?.includes(bookId) ?? true);
  const page = (ids, start = 0, size = 10) => of(ids).slice(Number(start), Number(start) + size);
  const connection = (ids, after: any = 0, size = 10) => {
    const end = Number(after) + size;
    return {
      edges: page(ids, after, size).map((node, at) => ({ node, cursor: Number(after) + at + 1 })),
      pageInfo: { hasNextPage: end < of(ids).length, endCursor: end },
    };
  };
  const upstream = upstreamOf(TYPE_DEFS, {
    Shop: { reviews: (_, { ids, offset, limit }) => page(ids, offset, limit) },
    Group: { reviews: ({ bookId }, { limit }) => page([bookId], 0, limit) },
    ...others,
    Query: {
      books: () => counts.map((_, id) => ({ id, reviewIds: [9 - id, 5, id] })),
      // Like nestjs-query, it gives nothing for a cursor that comes without a size.
      cursor: (_, { ids, paging }) =>
        connection(ids, paging.after, Math.min(paging.first ?? 0, 10)),
      edges: (_, { ids, after }) => connection(ids, after),
      token: (_, { ids, nextToken = 0 }) => ({
        items: page(ids, nextToken),
        nextToken: +nextToken + 10 < of(ids).length ? +nextToken + 10 : null,
      }),
      total: (_, { options: { ids, skip, take = 10 } }) => ({
        items: page(ids, skip, Math.min(take, 10)),
        totalItems: of(ids).length,
      }),
      offset: (_, { ids, skip, limit }) => page(ids, skip, limit),
      numbered: (_, { ids, at = { page: 1, perPage: 10 } }) =>
        page(ids, (at.page - 1) * at.perPage, at.perPage),
      capped: (_, { ids, offset }) => page(ids, offset),
      fixed: (_, { ids, limit }) => page(ids, 0, limit),
      free: (_, { ids, reviewIds, limit = Infinity, offset = 0, last = Infinity }) =>
        of(ids)
          .filter(({ id }) => reviewIds?.includes(id) ?? true)
          .slice(offset, offset + limit)
          .slice(-last),
      ofBook: (_, { id, limit, offset }) => page([id], offset, limit),
      anonymous: (_, { ids, limit, offset }) => page(ids, offset, limit),
      groups: (_, { ids }) => ids.map((bookId) => ({ bookId })),
      shop: () => ({}),
      ...Query,
    },
  });
  const expected = counts.map((_, id) => of([id]).map((review) => review.id));
  return { ...upstream, expected, reviews };
}

const KEY = '{ id: bookId }';
const COUNTS = [3, 0, 25, 10, 1, 7, 7, 20];
const server = useServer();
const log = jest.spyOn(console, 'error').mockImplementation(() => {});
afterEach(() => void log.mockClear());

describe.each(['in-process', 'remote'] as const)('%s', (kind) => {
  async function run(
    upstream,
    text: string,
    field = 'reviews: [Review!]',
    asked = 'reviews { id }',
  ) {
    const { query } = await variantOf(kind, 'graphql-js', server).join(upstream.schema, {
      [`Book.${field}`]: text,
    });
    const result = await query(`{ books { ${asked} } }`);
    const ids = result.data.books.map(({ reviews }) =>
      Array.isArray(reviews) ? reviews.map(({ id }) => id) : (reviews?.id ?? null),
    );
    const codes = result.errors?.map(({ path, extensions }) => `${path[1]} ${extensions?.code}`);
    return { ...result, ids, codes, calls: upstream.calls.length - 1 };
  }

  it.each([
    `cursor(ids: $id) { edges { node ${KEY} } }`,
    `cursor(ids: $id, paging: { first: 4 }) { edges { node ${KEY} } }`,
    `edges(ids: $id) { edges { node ${KEY} } }`,
    `token(ids: $id) { items ${KEY} }`,
    `total(options: { ids: $id }) { items ${KEY} }`,
    `total(options: { ids: $id, take: 50 }) { items ${KEY} }`,
    `offset(ids: $id) ${KEY}`,
    `offset ${KEY}`,
    `numbered(ids: $id) ${KEY}`,
    `capped(ids: $id) @batch(maxRows: 10) ${KEY}`,
    `shop { reviews(ids: $id) ${KEY} }`,
    'ofBook(id: $id) @unbatched',
  ])('gets every row through %s', async (text) => {
    const upstream = api(COUNTS);
    const { ids, errors } = await run(upstream, text);
    expect(errors).toBeUndefined();
    expect(ids).toEqual(upstream.expected);
  });

  it('fails only the parents whose own rows fill a page that cannot be moved', async () => {
    const upstream = api(COUNTS);
    const { ids, codes } = await run(upstream, `fixed(ids: $id) ${KEY}`);
    expect(ids).toEqual(upstream.expected.map((own) => (own.length < 10 ? own : null)));
    expect(codes).toEqual([2, 3, 7].map((book) => `${book} UPSTREAM_TRUNCATED`));
    expect(log.mock.calls).toEqual([[expect.stringMatching(/"Book.reviews".*literal limit/)]]);
  });

  it('takes no full list inside a row for a whole one', async () => {
    const text = `groups(ids: $id) @pick(path: "reviews") ${KEY}`;
    const { ids, codes } = await run(api([2, 12]), text);
    expect([ids, codes]).toEqual([[[0, 2], null], ['1 UPSTREAM_TRUNCATED']]);
  });

  it.each([
    [`fixed(ids: $id, limit: 5) ${KEY}`, (own) => own.slice(0, 5)],
    [`total(options: { ids: $id, take: 12 }) { items ${KEY} }`, (own) => own.slice(0, 12)],
    [`free(ids: $id, offset: 2, limit: 3) ${KEY}`, (own) => own.slice(2, 5)],
    [`free(ids: $id, last: 2) ${KEY}`, (own) => own.slice(-2)],
    [`fixed(ids: $id) @slice(limit: 4, offset: 1) ${KEY}`, (own) => own.slice(1, 5)],
    ['ofBook(id: $id, limit: 3) @unbatched', (own) => own.slice(0, 3)],
  ])('gives each parent its own part through %s', async (text, partOf) => {
    const upstream = api(COUNTS);
    const { ids, errors } = await run(upstream, text);
    expect(errors).toBeUndefined();
    expect(ids).toEqual(upstream.expected.map(partOf));
  });

  // The second is above the upstream's cap.
  it.each([2, 15])(
    "applies a client's limit of %i to each parent, also beside a cursor",
    async (n) => {
      const upstream = api(COUNTS);
      const text = `cursor(ids: $id, paging: { first: $n }) { edges { node ${KEY} } }`;
      const { ids } = await run(
        upstream,
        text,
        'reviews(n: Int!): [Review!]',
        `reviews(n: ${n}) { id }`,
      );
      expect(ids).toEqual(upstream.expected.map((own) => own.slice(0, n)));
    },
  );

  it('gets every row when the client leaves its limit out', async () => {
    const upstream = api(COUNTS);
    const text = `offset(ids: $id, limit: $n) @optionalArgs ${KEY}`;
    expect((await run(upstream, text, 'reviews(n: Int): [Review!]')).ids).toEqual(
      upstream.expected,
    );
  });

  it("applies a limit to a parent's whole list of keys", async () => {
    const { ids } = await run(
      api([5, 5]),
      'free(reviewIds: $reviewIds, limit: 2) { reviewIds: id }',
    );
    expect(ids).toEqual([
      [5, 0],
      [5, 1],
    ]);
  });

  it('asks for no more once a to-one join has found every key', async () => {
    const one = 'reviews: Review';
    const dense = await run(api([30, 30, 30]), `cursor(ids: $id) { edges { node ${KEY} } }`, one);
    expect([dense.ids, dense.calls]).toEqual([[0, 1, 2], 1]);
    const many = await run(api(Array(30).fill(1)), `fixed(ids: $id) ${KEY}`, one);
    expect([many.ids, many.calls]).toEqual([range(30), 3]);
  });

  it('makes few calls when one key among many has most of the rows', async () => {
    const upstream = api([30, ...Array(500).fill(0)]);
    const { ids, calls } = await run(upstream, `offset(ids: $id) ${KEY}`);
    expect(ids).toEqual(upstream.expected);
    expect(calls).toBeLessThan(16);
  });

  it('gives an error when the upstream ignores the offset', async () => {
    const page = range(10).map((id) => ({ id, bookId: 0 }));
    const Query = { offset: () => page, anonymous: () => page };
    const withIds = await run(api([1], { Query }), `offset(ids: $id) ${KEY}`);
    expect([withIds.codes, withIds.calls]).toEqual([['0 UPSTREAM_TRUNCATED'], 2]);
    const field = 'reviews: [Anonymous!]';
    const without = await run(
      api([1], { Query }),
      `anonymous(ids: $id) ${KEY}`,
      field,
      'reviews { bookId }',
    );
    expect(without.codes).toEqual(['0 UPSTREAM_TRUNCATED']);
  });

  it('gives an error when a total is never reached', async () => {
    const Query = { total: () => ({ items: [], totalItems: 5 }) };
    const { codes } = await run(
      api([1], { Query }),
      `total(options: { ids: $id }) { items ${KEY} }`,
    );
    expect(codes).toEqual(['0 UPSTREAM_TRUNCATED']);
  });

  it("keeps the other parents' rows when one fails in a batch that is cut", async () => {
    const text = (row) => (row.id === 40 ? new Error('No text') : row.text);
    const upstream = api(COUNTS, { Review: { text } });
    const result = await run(upstream, `offset(ids: $id) ${KEY}`, undefined, 'reviews { id text }');
    expect(result.ids).toEqual(upstream.expected.map((own) => (own.includes(40) ? null : own)));
    expect(errorsOf(result)).toEqual([expect.stringContaining('No text')]);
  });

  if (kind === 'in-process') return;

  it('shares requests between the look-ups of many parents', async () => {
    const upstream = api(Array(100).fill(6));
    const { ids } = await run(upstream, `fixed(ids: $id, limit: 5) ${KEY}`);
    expect(ids).toEqual(upstream.expected.map((own) => own.slice(0, 5)));
    expect(server.requests.length).toBeLessThanOrEqual(5);
  });
});
