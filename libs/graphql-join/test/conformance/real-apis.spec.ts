import { expect, it } from '@jest/globals';
import { conformance, errorsOf, upstreamOf } from './harness.js';

const TYPE_DEFS = `
  scalar uuid
  interface Work { id: ID!  authorId: Int }
  union Item = Book | Film
  type Ref { id: Int }
  type Meta { author: Ref  editors: [Ref!] }
  type Book implements Work { id: ID!  authorId: Int  isbn: String  year: Int  meta: Meta  title: String! }
  type Film implements Work { id: ID!  authorId: Int  minutes: Int }
  type Author { id: Int!  text: String  uuid: uuid }
  type Like { itemId: ID  kind: String  bookId: ID  filmId: ID }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  type BookEdge { node: Book }
  type BookConnection { nodes: [Book!]!  edges: [BookEdge]!  pageInfo: PageInfo! }
  input BookKey { isbn: String!  year: Int! }
  input IntFilter { _eq: Int  _gt: Int }
  input Where { _or: [Where!]  year: IntFilter  authorId: IntFilter }
  type Query {
    authors(ids: [Int!], uuids: [uuid!]): [Author!]!
    author(id: Int!): Author
    books(where: Where, year: Int): [Book!]!
    allBooks(authorIds: [Int!], after: String): BookConnection
    editions(keys: [BookKey!]!): [Book!]!
    works: [Work!]!
    items(ids: [ID!], filmIds: [ID!]): [Item]!
    likes: [Like!]!
  }
`;

const UUID = '123e4567-e89b-12d3-a456-426614174000';
const authors = [
  { id: 1, text: '2', uuid: UUID },
  { id: 2, text: 'two' },
  { id: 3, text: UUID },
  { id: 4, text: '02' },
];
const books = Array.from({ length: 150 }, (_, n) => ({
  __typename: 'Book',
  id: `b${n}`,
  title: `Title ${n}`,
  authorId: 1 + (n % 2),
  isbn: `isbn${n % 3}`,
  year: 2000 + (n % 2),
  meta: n === 0 ? null : { author: { id: 1 + (n % 2) }, editors: [{ id: 3 }, { id: n }] },
}));
const film = { __typename: 'Film', id: 'b0', authorId: 3, minutes: 90 };

function api({ Query = {}, ...others }: any = {}, pageSize = 100) {
  return upstreamOf(TYPE_DEFS, {
    ...others,
    Query: {
      authors: (_, { ids }) => authors.filter(({ id }) => ids?.includes(id) ?? true),
      author: (_, { id }) => authors[id - 1],
      books: () => books.slice(0, 4),
      editions: () => books.slice(0, 8),
      works: () => [books[1], film],
      items: () => [film, null, books[0]],
      likes: () => [
        { itemId: 'b0', kind: 'Book', bookId: 'b0' },
        { itemId: 'b0', kind: 'Film', filmId: 'b0' },
      ],
      allBooks(_, { authorIds, after = 0 }) {
        const matches = books.filter(({ authorId }) => authorIds.includes(authorId));
        const end = Number(after) + pageSize;
        const nodes = matches.slice(Number(after), end);
        return { rows: nodes, pageInfo: { hasNextPage: end < matches.length, endCursor: end } };
      },
      ...Query,
    },
    BookConnection: {
      nodes: ({ rows }) => rows,
      edges: async ({ rows }) => rows.map((node) => ({ node })),
    },
  });
}

const ids = (rows) => rows.map(({ id }) => id);

conformance(({ join, kind }, server) => {
  it.each(['nodes { id: authorId }', 'edges { node { id: authorId } }'])(
    'reads all pages of { %s }',
    async (rows) => {
      const { schema, argsOf } = api();
      const { query } = await join(schema, {
        'Author.books: [Book!]!': `allBooks(authorIds: $id) { ${rows} }`,
      });
      const { data } = await query('{ authors { books { id } } }');
      expect(data.authors.map((author) => author.books.length)).toEqual([75, 75, 0, 0]);
      expect(argsOf('allBooks').map(({ after }) => after)).toEqual([undefined, '100']);
    },
  );

  it.each([['same'], [null]])('stops with an error when the cursor stays %p', async (endCursor) => {
    const page = { rows: [books[0]], pageInfo: { hasNextPage: true, endCursor } };
    const { query } = await join(api({ Query: { allBooks: () => page } }).schema, {
      'Author.books: [Book!]': 'allBooks(authorIds: $id) { nodes { id: authorId } }',
    });
    const { data, errors } = await query('{ author(id: 1) { books { id } } }');
    expect(data.author.books).toBeNull();
    expect(errors).toMatchObject([
      {
        message: expect.stringContaining('cursor does not advance'),
        extensions: { code: 'UPSTREAM_BAD_RESPONSE' },
      },
    ]);
  });

  it('fails the join, and gives no short list, when a later page fails', async () => {
    const first = { rows: [books[0]], pageInfo: { hasNextPage: true, endCursor: '1' } };
    const allBooks = (_, { after }) => (after ? new Error('Gone') : first);
    const { query } = await join(api({ Query: { allBooks } }).schema, {
      'Author.books: [Book!]': 'allBooks(authorIds: $id) { nodes { id: authorId } }',
    });
    expect(errorsOf(await query('{ author(id: 1) { books { id } } }'))).toEqual([
      'author.books: Gone',
    ]);
  });

  it("keeps other parents' rows when one on a later page fails", async () => {
    const title = (book) => (book.id === 'b120' ? new Error('No title') : book.title);
    const { query } = await join(api({ Book: { title } }).schema, {
      'Author.books: [Book!]': 'allBooks(authorIds: $id) { nodes { id: authorId } }',
    });
    const { data, errors } = await query('{ authors(ids: [1, 2]) { books { title } } }');
    expect(data.authors.map((author) => author.books?.length)).toEqual([undefined, 75]);
    expect(errors).toMatchObject([{ message: 'No title' }]);
  });

  it('gives each parent its own page, over upstream pages and a split batch', async () => {
    const { query } = await join(api({}, 7).schema, {
      'Author.books(first: Int!, skip: Int! = 0): [Book!]': `allBooks(authorIds: $id)
        @slice(limit: $first, offset: $skip) @batch(maxSize: 2) { edges { node { id: authorId } } }`,
    });
    const { data } = await query(
      '{ authors { books(first: 2, skip: 10) { id } none: books(first: 0) { id } } }',
    );
    expect(data.authors.map((author) => ids(author.books))).toEqual([
      ['b20', 'b22'],
      ['b21', 'b23'],
      [],
      [],
    ]);
    expect(data.authors[0].none).toEqual([]);
    expect(errorsOf(await query('{ author(id: 1) { books(first: -1) { id } } }'))).toEqual([
      'author.books: The limit of "Author.books" must be 0 or more, but got -1.',
    ]);
  });

  it('follows paths to keys on both sides, through nulls and lists', async () => {
    const { query } = await join(api().schema, {
      'Book.author: Author': 'authors(ids: $ref) @let(ref: "meta.author.id") { ref: id }',
      'Book.editors: [Author!]!': 'authors(ids: $refs) @let(refs: "meta.editors.id") { refs: id }',
      'Author.books: [Book!]!': 'books { meta { author { id } } }',
    });
    const { data } = await query(
      '{ books { meta: id author { id books { id } } editors { id } } }',
    );
    expect(data.books.map(({ author }) => author && ids(author.books))).toEqual([
      null,
      ['b1', 'b3'],
      ['b2'],
      ['b1', 'b3'],
    ]);
    expect(data.books.map(({ editors }) => ids(editors))).toEqual([[], [3, 1], [3, 2], [3]]);
  });

  it('repeats an object once for each distinct tuple', async () => {
    const rows = [books[0], books[6], books[1], { ...books[2], year: null }];
    const { schema, argsOf } = api({
      Query: { books: (_, { where }) => (where ? [books[1]] : rows) },
    });
    const { query } = await join(schema, {
      'Book.editions: [Book!]!': 'editions(keys: [{ isbn: $isbn, year: $year }]) { isbn year }',
      'Book.peer: Book':
        'books(where: { _or: [{ year: { _eq: $year }, authorId: { _eq: $authorId } }] }) { year authorId }',
    });
    const { data } = await query('{ books { editions { id } peer { id } } }');
    expect(data.books.map(({ editions }) => ids(editions))).toEqual([
      ['b0', 'b6'],
      ['b0', 'b6'],
      ['b1', 'b7'],
      [],
    ]);
    expect(argsOf('editions')).toEqual([
      {
        keys: [
          { isbn: 'isbn0', year: 2000 },
          { isbn: 'isbn1', year: 2001 },
        ],
      },
    ]);
    expect(argsOf('books')[1].where._or).toEqual([
      { year: { _eq: 2000 }, authorId: { _eq: 1 } },
      { year: { _eq: 2001 }, authorId: { _eq: 2 } },
    ]);
  });

  it('converts keys with @coerce, and sends none that cannot be converted', async () => {
    const { schema, argsOf } = api();
    const { query } = await join(schema, {
      'Author.byInt: Author': 'authors(ids: $text) @coerce { text: id }',
      'Author.byUuid: Author': 'authors(uuids: $text) @coerce { text: uuid }',
      'Author.one: Author': 'author(id: $text) @coerce @unbatched',
    });
    const { data, errors } = await query('{ authors { byInt { id } byUuid { id } one { id } } }');
    expect(errors).toBeUndefined();
    expect(data.authors.map((author) => Object.values<any>(author).map((row) => row?.id))).toEqual([
      [2, undefined, 2],
      [undefined, undefined, undefined],
      [undefined, 1, undefined],
      [undefined, undefined, undefined],
    ]);
    expect(argsOf('authors')).toEqual(expect.arrayContaining([{ ids: [2] }, { uuids: [UUID] }]));
    expect(argsOf('author')).toEqual([{ id: 2 }]);
  });

  it('leaves out an optional parameter that the client leaves out, and passes a null', async () => {
    const { schema, argsOf } = api();
    const { query } = await join(schema, {
      'Author.books(year: Int, constructor: Int): [Book!]!':
        'books(year: $year, where: { year: { _gt: $constructor } }) @optionalArgs { id: authorId }',
    });
    for (const args of ['', '(year: null)', '(year: 0, constructor: 5)']) {
      await query(`{ author(id: 1) { books${args} { id } } }`);
    }
    expect(argsOf('books').map(({ year, where }) => [year, where.year._gt])).toEqual([
      [undefined, undefined],
      [null, undefined],
      [0, 5],
    ]);
  });

  it('batches a join on an interface across its types', async () => {
    const { schema, argsOf } = api();
    const { query } = await join(schema, {
      'Work.author: Author': 'authors(ids: $authorId) { authorId: id }',
      'Author.works: [Work!]!': 'works { id: authorId }',
    });
    const { data } = await query(
      '{ works { author { id works { __typename ... on Film { minutes } } } } }',
    );
    expect(data.works).toEqual([
      { author: { id: 2, works: [{ __typename: 'Book' }] } },
      { author: { id: 3, works: [{ __typename: 'Film', minutes: 90 }] } },
    ]);
    expect(argsOf('authors')).toEqual([{ ids: [2, 3] }]);
  });

  it('joins to a union by the keys of each of its types', async () => {
    const { query } = await join(api().schema, {
      'Like.item: Item': `items(ids: $itemId) {
        ... on Book { itemId: id kind: __typename } ... on Film { kind: __typename itemId: id } }`,
      'Like.either: [Item!]!':
        'items(ids: $bookId, filmIds: $filmId) { ... on Book { bookId: id } ... on Film { filmId: id } }',
      'Like.book: Book': 'items(ids: $itemId) { ... on Book { itemId: id } }',
    });
    const { data } = await query(`{ likes { item { ...Item } either { ...Item } book { year } } }
      fragment Item on Item { ... on Book { year } ... on Film { minutes } }`);
    expect(data.likes).toEqual([
      { item: { year: 2000 }, either: [{ year: 2000 }], book: { year: 2000 } },
      { item: { minutes: 90 }, either: [{ minutes: 90 }], book: { year: 2000 } },
    ]);
  });

  if (kind !== 'remote' && kind !== 'delegated') return;

  it('sends the look-ups of a level in one request, up to the batch size', async () => {
    const { query } = await join(api().schema, {
      'Author.self: Author': 'author(id: $id) @unbatched',
      'Author.inPairs: Author': 'author(id: $id) @unbatched @batch(maxSize: 2)',
    });
    const { data } = await query('query Mine { authors { self { id text } } }');
    expect(data.authors.map(({ self }) => self.id)).toEqual([1, 2, 3, 4]);
    expect(server.requests.map(({ operationName }) => operationName)).toEqual(['Mine', 'Mine']);
    await query('{ authors { inPairs { id } } }');
    expect(server.requests).toHaveLength(2 + 3);
  });
});
