import { afterAll, describe, expect, it, jest } from '@jest/globals';
import { createJoinedSchema } from 'nestjs-graphql-join/core';
import { asKind, gatewayOf, upstreamOf, useServer, variantOf } from './harness.js';

const COUNTS = [3, 0, 25, 10, 7];
const REVIEWS = Array.from({ length: 25 }, (_, turn) =>
  COUNTS.flatMap((count, bookId) => (turn < count ? { bookId } : [])),
)
  .flat()
  .map((review, id) => ({ ...review, id }));
const of = (ids: number[]) => REVIEWS.filter(({ bookId }) => ids.includes(bookId));

/** Ten rows at most, with all that any of the wrappers says about them. */
function page(ids: number[], from: any = 0, size = 10) {
  const [start, total] = [Number(from), of(ids).length];
  const reviews = of(ids).slice(start, start + Math.min(size, 10));
  const next = start + reviews.length < total ? start + reviews.length : null;
  return {
    reviews,
    after: next,
    continuationToken: next,
    nextOffset: next,
    nextPage: next && next / 10 + 1,
    endCursor: reviews.length > 0 ? start + reviews.length : null,
    hasMoreResults: next !== null,
    totalCount: total,
    totalReviews: total,
    totalPages: Math.ceil(total / 10),
    info: { count: total },
  };
}

function resolve(_, { ids, page: number = 1, currentPage = number, ...args }) {
  if (args.pageSize && args.start) throw new Error('Both ways of paging.');
  const from = args._cursor ?? args.after ?? args.continuationToken ?? args.offset ?? args.start;
  return page(ids, from ?? (currentPage - 1) * 10, args.first);
}

const server = useServer();
const log = jest.spyOn(console, 'error').mockImplementation(() => {});
afterAll(() => log.mockRestore());

describe.each(['in-process', 'remote'] as const)('%s', (kind) => {
  async function ask(
    takes: string,
    says: string,
    passed = '',
    { fetch = resolve, id = 'id', parameters = '', args = '' }: any = {},
  ) {
    const { schema } = upstreamOf(
      `type Book { id: Int! }  type Review { ${id}: Int  bookId: Int! }  type Info { count: Int }
       type Page { reviews: [Review!]!  ${says} }
       type Query { books: [Book!]!  find(ids: [Int!]!, ${takes}): Page! }`,
      { Query: { books: () => COUNTS.map((_, id) => ({ id })), find: fetch } },
    );
    const { query } = await variantOf(kind, 'graphql-js', server).join(schema, {
      [`Book.reviews${parameters}: [Review!]`]: `find(ids: $id, ${passed}) { reviews { id: bookId } }`,
    });
    const { data } = await query(`{ books { reviews${args} { id: ${id} } } }`);
    return data.books.map(({ reviews }) => reviews?.map((review) => review.id) ?? null);
  }
  const whole = COUNTS.map((_, id) => of([id]).map((review) => review.id));

  it.each([
    ['_cursor: String', 'after: String', ''],
    ['after: String', 'endCursor: String', ''],
    ['continuationToken: String', 'continuationToken: String', ''],
    [
      'first: Int!, after: String',
      'hasMoreResults: Boolean endCursor: String',
      'first: 4, after: ""',
    ],
    ['offset: Int', 'nextOffset: Int', ''],
    ['offset: Int', 'totalReviews: Int', ''],
    ['offset: Int', 'totalPages: Int', ''],
    ['page: Int', 'info: Info', ''],
    ['page: Int', 'nextPage: Int', ''],
    ['page: Int', 'totalPages: Int', ''],
    ['currentPage: Int = 1, itemsPerPage: Int = 10', '', ''],
    ['page: Int = 1, perPage: Int = 50', 'totalCount: Int', ''],
    ['page: Int, pageSize: Int, start: Int, limit: Int', 'totalCount: Int', 'pageSize: 100'],
    [
      'page: Int, pageSize: Int, start: Int, limit: Int',
      'totalCount: Int',
      'page: 1, pageSize: 100',
    ],
  ])('reads all of (%s) { %s } %s', async (takes, says, passed) => {
    expect(await ask(takes, says, passed)).toEqual(whole);
  });

  it('finds out that pages count from 0', async () => {
    const fetch = (_, args) => page(args.ids, (args.page ?? 0) * 10);
    expect(await ask('page: Int', 'totalPages: Int', '', { fetch })).toEqual(whole);
  });

  it('does not guess where pages start if rows have no id', async () => {
    const lists = await ask('page: Int', 'totalCount: Int', '', { id: 'stars' });
    expect(lists.map((list) => list?.length)).toEqual([3, 0, undefined, 10, 7]);
  });

  it.each(['page: Int', 'page: Int = 1'])(
    'gives each parent just the page that is named, for %s',
    async (takes) => {
      const second = whole.map((ids) => ids.slice(10, 20));
      const byClient = { parameters: '(page: Int!)', args: '(page: 2)' };
      expect(await ask(takes, 'totalCount: Int', 'page: 2')).toEqual(second);
      expect(await ask(takes, 'totalCount: Int', 'page: $page', byClient)).toEqual(second);
    },
  );

  async function filter(fetch) {
    const { schema } = upstreamOf(
      `type Review { id: Int! }  type Page { reviews: [Review!]!  totalCount: Int }
       input Search { ids: [Int!]!  page: Int = 1 }  input Where { ids: [Int!] }
       type Query { count(where: Where): Int  find(search: Search): Page! }`,
      {
        Query: {
          count: (_, { where }) => where.ids.length,
          find: (_, { search }) => fetch(search),
        },
      },
    );
    const joined = await createJoinedSchema({
      upstreams: { library: asKind(kind, schema, server) },
      typeDefs: 'extend input Where { review: Search }',
      resolvers: {
        Where: {
          review: 'find(search: $review) @filter(by: { ids: $ids }) { reviews { ids: id } }',
        },
      },
      onWarning: () => {},
    });
    return gatewayOf(joined).query('{ count(where: { review: { ids: [2] } }) }');
  }

  it('reads all pages of a search whose input holds the page number', async () => {
    expect(await filter((search) => resolve(null, search))).toEqual({ data: { count: 25 } });
  });

  it('fails a search that gathers ids from pages that overlap', async () => {
    const { data, errors } = await filter((search) => page(search.ids, (search.page - 1) * 9));
    expect([data.count, errors[0].extensions.code]).toEqual([null, 'UPSTREAM_TRUNCATED']);
  });

  it('gives the short last page after a cursor that the join sets', async () => {
    const byClient = { parameters: '(after: String!)', args: '(after: "5")' };
    expect(
      await ask(
        'first: Int, after: String',
        'endCursor: String',
        'first: 10, after: $after',
        byClient,
      ),
    ).toEqual(whole.map((ids) => ids.slice(5, 15)));
  });
});
