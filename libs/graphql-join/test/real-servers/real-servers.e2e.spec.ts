import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { loadSchema } from '../../../../tools/cli/src/load-schema.js';
import { optionsOf } from '../../../../tools/cli/src/suggest/formats.js';
import { suggestJoins } from '../../../../tools/language-server/src/suggest/suggest-joins.js';
import type { SubqueryEvent } from '../../src/engine/settings.js';
import type { JoinOptions } from '../../src/schema/options.js';
import { apollo, boot } from '../nest/support/app.js';
import { SHOP, TABLES } from './data.js';
import { recipe } from './recipes.js';
import { type RealServers, startServers } from './servers.js';

let servers: RealServers;
let suggested: ReturnType<typeof optionsOf>;

beforeAll(async () => {
  servers = await startServers(TABLES, SHOP);
  suggested = optionsOf(suggestJoins(await loadSchema(servers.urls.postgraphile)).proposals);
}, 120_000);
afterAll(() => servers?.stop());

/** A Nest app in front of both servers, with the suggested joins and `more`. */
async function gateway(
  more: Record<string, string> = {},
  options?: Pick<JoinOptions, 'limits' | 'typeDefs' | 'resolvers'>,
) {
  const calls: SubqueryEvent[] = [];
  const features = Object.entries(more).map(([declaration, join]) => {
    const [, type, field, name] = /^(\w+)\.((\w+).*)$/.exec(declaration)!;
    const typeDefs = `extend type ${type} { ${field} }`;
    return GraphQLJoinModule.forFeature({ typeDefs, resolvers: { [type]: { [name]: join } } });
  });
  const joins = GraphQLJoinModule.forRoot({
    upstreams: { library: { url: servers.urls.postgraphile }, shop: { url: servers.urls.json } },
    ...suggested,
    ...options,
    onSubquery: (event) => calls.push(event),
  });
  const app = await boot({ imports: [apollo(), joins, ...features] });
  return {
    async data(query: string): Promise<any> {
      const { data, errors } = await app.query(query);
      expect(errors).toBeUndefined();
      return data;
    },
    keyCounts: (join: string) => calls.filter((c) => c.join === join).map((c) => c.keyCount),
  };
}

/** SQL for an object and for a list of objects, as GraphQL gives them after a LEFT JOIN. */
const one = (table: string, field: string) =>
  `case when ${table}.id is not null then json_build_object('${field}', ${table}.${field}) end`;
const many = (table: string, field: string, order = `${table}.id`) =>
  `coalesce(json_agg(${one(table, field)} order by ${order}) filter (where ${table}.id is not null), '[]')`;

const BOOKS_BY_AUTHOR = `select a.name, ${many('b', 'title')} as books
  from authors a left join books b on b.author_id = a.id group by a.id order by a.id`;
const BOOKS_BY_TAG = `select ${many('b', 'title')} as books
  from tags t left join books b on t.id = any(b.tag_ids) group by t.id order by t.id`;
const BOOKS_OF = 'allBooks(filter: { authorId: { in: $rowId } }';
const SALE_BOOK = {
  'Sale.book: Book': 'allBooks(filter: { rowId: { in: $bookId } }) { nodes { bookId: rowId } }',
};

describe('within PostGraphile, the joins that suggest proposed', () => {
  it('are both directions of each key, and no others', () => {
    const fields = Object.entries(suggested.resolvers).map(([type, joins]) => [
      type,
      ...Object.keys(joins),
    ]);
    expect(fields).toEqual([
      ['Author', 'books'],
      ['Book', 'author', 'publisher', 'tags', 'editions'],
      ['Edition', 'book'],
      ['Publisher', 'books'],
      ['Tag', 'books'],
    ]);
  });

  it('equal SQL joins, at one call each', async () => {
    const { data, keyCounts } = await gateway();
    const result = await data(`{
      allBooks { nodes { title author { name } publisher { name } editions { year } } }
      tagged: allBooks { nodes { tags { label } } }
      allAuthors { nodes { name books { title } } }
      allPublishers { nodes { books { title } } }
      allTags { nodes { books { title } } }
      allEditions { nodes { book { title } } }
    }`);
    const expected = {
      allBooks: `select b.title, ${one('a', 'name')} as author, ${one('p', 'name')} as publisher,
        ${many('e', 'year')} as editions from books b
        left join authors a on a.id = b.author_id left join publishers p on p.id = b.publisher_id
        left join editions e on e.book_id = b.id group by b.id, a.id, p.id order by b.id`,
      tagged: `select ${many('t', 'label', 'array_position(b.tag_ids, t.id)')} as tags
        from books b left join tags t on t.id = any(b.tag_ids) group by b.id order by b.id`,
      allAuthors: BOOKS_BY_AUTHOR,
      allPublishers: `select ${many('b', 'title')} as books
        from publishers p left join books b on b.publisher_id = p.id group by p.id order by p.id`,
      allTags: BOOKS_BY_TAG,
      allEditions: `select ${one('b', 'title')} as book
        from editions e left join books b on b.id = e.book_id order by e.id`,
    };
    for (const [field, query] of Object.entries(expected)) {
      expect({ [field]: result[field].nodes }).toEqual({ [field]: await servers.sql(query) });
    }
    expect(keyCounts('Book.author')).toEqual([4]);
    expect(keyCounts('Tag.books')).toEqual([4]);
  });

  it('give the same result when each batch is split', async () => {
    const query =
      '{ allTags { nodes { books { title tags { label } author { books { title } } } } } }';
    const [whole, split] = [await gateway(), await gateway({}, { limits: { maxBatchSize: 3 } })];
    expect(await split.data(query)).toEqual(await whole.data(query));
    expect(split.keyCounts('Tag.books').sort()).toEqual([1, 3]);
  });
});

describe('connections', () => {
  it('reads every page, through edges', async () => {
    const { data } = await gateway({
      'Author.paged: [Book!]!': `${BOOKS_OF}, first: 2) { edges { node { rowId: authorId } } }`,
    });
    const { allAuthors } = await data('{ allAuthors { nodes { name books: paged { title } } } }');
    expect(allAuthors.nodes).toEqual(await servers.sql(BOOKS_BY_AUTHOR));
  });

  it('reads every page of each look-up, without the filter plugin', async () => {
    const { data } = await gateway({
      'Author.paged: [Book!]!':
        'allBooks(condition: { authorId: $rowId }, first: 2) @unbatched @pick(path: "nodes")',
    });
    const { allAuthors } = await data('{ allAuthors { nodes { name books: paged { title } } } }');
    expect(allAuthors.nodes).toEqual(await servers.sql(BOOKS_BY_AUTHOR));
  });

  it('gives each parent its slice of several pages of a split batch', async () => {
    const { data, keyCounts } = await gateway({
      'Author.page(first: Int!, skip: Int!): [Book!]!': `${BOOKS_OF}, first: 2, orderBy: PRIMARY_KEY_DESC)
        @slice(limit: $first, offset: $skip) @batch(maxSize: 2) { nodes { rowId: authorId } }`,
    });
    const { allAuthors } = await data(
      '{ allAuthors { nodes { page(first: 2, skip: 1) { title } } } }',
    );
    expect(allAuthors.nodes).toEqual(
      await servers.sql(`select ${many('b', 'title', 'b.id desc')} as page from authors a
        left join lateral (select * from books where author_id = a.id order by id desc limit 2 offset 1) b
        on true group by a.id order by a.id`),
    );
    // Two batches of two authors: five books make three pages, and two books make one.
    expect(keyCounts('Author.page')).toEqual([2, 2, 2, 2]);
  });
});

describe('across PostGraphile and json-graphql-server', () => {
  it('joins three levels, with keys of differing types', async () => {
    const { data } = await gateway({
      ...SALE_BOOK,
      'Sale.shop: Shop': 'allShops(filter: { ids: $shopId }) @coerce { shopId: id }',
    });
    const { allSales } = await data(
      '{ allSales { shop { name } book { title author { name } } } }',
    );
    expect(allSales).toEqual(
      await servers.sql(`select ${one('h', 'name')} as shop, case when b.id is not null then
          json_build_object('title', b.title, 'author', ${one('a', 'name')}) end as book
        from shop.sales s left join shop.shops h on h.id = s."shopId"
        left join books b on b.id = s."bookId" left join authors a on a.id = b.author_id order by s.id`),
    );
  });

  it('joins by tuples', async () => {
    const { data, keyCounts } = await gateway({
      'Sale.edition: Edition': `allEditions(filter: { or: [{ bookId: { equalTo: $bookId }, year: { equalTo: $year } }] })
        { nodes { bookId year } }`,
    });
    expect((await data('{ allSales { edition { format } } }')).allSales).toEqual(
      await servers.sql(`select ${one('e', 'format')} as edition from shop.sales s
        left join editions e on (e.book_id, e.year) = (s."bookId", s.year) order by s.id`),
    );
    expect(keyCounts('Sale.edition')).toEqual([6]);
  });

  it('converts text to UUIDs, and matches nothing for text that is none', async () => {
    const { data } = await gateway({
      'Shop.publisher: Publisher':
        'allPublishers(filter: { rowId: { in: $publisherId } }) @coerce { nodes { publisherId: rowId } }',
    });
    expect((await data('{ allShops { publisher { name } } }')).allShops).toEqual(
      await servers.sql(`select ${one('p', 'name')} as publisher from shop.shops s
        left join publishers p on p.id::text = s."publisherId" order by s.id`),
    );
  });

  it('sends the by-id look-ups of a level in one request, and none for a null key', async () => {
    const { data, keyCounts } = await gateway({
      'Book.writer: Author': 'authorByRowId(rowId: $authorId) @unbatched',
      'Book.sales: [Sale]': 'allSales(filter: { bookId: $rowId }) @unbatched',
    });
    const { allBooks } = await data('{ allBooks { nodes { writer { name } sales { year } } } }');
    expect(allBooks.nodes).toEqual(
      await servers.sql(`select ${one('a', 'name')} as writer, ${many('s', 'year')} as sales
        from books b left join authors a on a.id = b.author_id
        left join shop.sales s on s."bookId" = b.id group by b.id, a.id order by b.id`),
    );
    expect([keyCounts('Book.writer'), keyCounts('Book.sales')]).toEqual([[4], [9]]);
  });

  it("joins in a mutation's payload, and below the payload's query field", async () => {
    const { data } = await gateway(SALE_BOOK);
    const { added } = await data(`mutation {
      added: createBook(input: { book: { rowId: 404, title: "Palomar", authorId: 3 } }) {
        book { author { name books { title } } }
        query { allSales(filter: { ids: [5] }) { book { title } } }
      }
      deleteBookByRowId(input: { rowId: 404 }) { clientMutationId }
    }`);
    expect(added).toEqual({
      book: { author: { name: 'Calvino', books: [{ title: 'Palomar' }] } },
      query: { allSales: [{ book: { title: 'Palomar' } }] },
    });
  });
});

describe('the recipes, as docs/recipes.md has them', () => {
  it('PostGraphile', async () => {
    const { data } = await gateway({}, recipe('PostGraphile'));
    const { allBooks, allTags } = await data(
      '{ allBooks { nodes { author { name } } } allTags { nodes { books { title } } } }',
    );
    expect(allTags.nodes).toEqual(await servers.sql(BOOKS_BY_TAG));
    expect(allBooks.nodes).toEqual(
      await servers.sql(`select ${one('a', 'name')} as author
        from books b left join authors a on a.id = b.author_id order by b.id`),
    );
  });

  it('Relay connections', async () => {
    const { data } = await gateway({}, recipe('Relay connections'));
    const { allAuthors } = await data('{ allAuthors { nodes { name books { title } } } }');
    expect(allAuthors.nodes).toEqual(await servers.sql(BOOKS_BY_AUTHOR));
  });

  it('By-id-only APIs', async () => {
    const { data } = await gateway({}, recipe('By-id-only APIs'));
    expect((await data('{ allSales { shop { name } } }')).allSales).toEqual(
      await servers.sql(`select ${one('h', 'name')} as shop
        from shop.sales s left join shop.shops h on h.id = s."shopId" order by s.id`),
    );
  });
});
