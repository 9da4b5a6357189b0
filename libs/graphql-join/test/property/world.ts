import fc from 'fast-check';
import { makeExecutableSchema } from '@graphql-tools/schema';
import { PAGING_TYPES, paged, pagingsFor, type ListField, type Pagings } from './paging-styles.js';

const TYPE_DEFS = `${PAGING_TYPES}
  interface Work { id: ID!  authorId: ID }
  union Item = Book | Film
  type Ref { id: ID }
  type Meta { editor: Ref  note: String }
  type Book implements Work {
    id: ID!  title: String  authorId: ID  authorIds: [ID]  legacyId: Int  year: Int  meta: Meta
  }
  type Film implements Work { id: ID!  authorId: ID  minutes: Int }
  type Author {
    id: ID!  gid: ID!  name: String  code: String!  itemIds: [ID!]!  itemId: ID  tags: [String!]
  }
  type Found { author: Author }
  type Envelope { data: Found }
  type Quote { authorId: ID!  text: String }
  input Key { authorId: ID!  year: Int! }
  input Ask { authorId: ID!  year: Int  others: [ID] }
  type Query {
    allBooks: [Book]  allAuthors: [Author]  works: [Work!]
    author(id: ID!): Author
    findAuthor(id: ID!): Envelope
    inOrder(ids: [ID!]!): [Author]!
    work(id: ID!): Work
    booksBy(authorId: ID!, limit: Int = 2, offset: Int): [Book!]!
    limited(authorIds: [ID!]!, limit: Int, offset: Int): [Book!]!
    quotes(asks: [Ask!]!): [Quote!]!
  }
`;

type Write = ReturnType<typeof paged>['join'];

function joinsTo({ authors, byGid, byTags, books, editions, items }: Record<string, Write>) {
  const [ofBook, ofAuthor] = ['{ authorId: id }', '{ id: authorId }'];
  return {
    'Work.author: Author': authors('ids: $authorId', ofBook),
    'Book.authors: [Author!]': authors('ids: $authorIds', '{ authorIds: id }', '', 2),
    'Book.legacy: Author': authors('ids: $legacyId', '{ legacyId: id }', '@coerce'),
    'Book.editor: Author': authors('ids: $ref', '{ ref: id }', '@let(ref: "meta.editor.id")'),
    'Book.lookedUp: Author': 'author(id: $authorId) @unbatched @batch(maxSize: 2)',
    'Book.editions: [Book!]!': editions(
      'keys: [{ authorId: $authorId, year: $year }]',
      '{ authorId year }',
      '',
      2,
    ),
    'Book.authorName: String': authors('ids: $authorId', ofBook, '@pick(path: "name")'),
    'Book.tags: [String!]!': authors('ids: $authorIds', '{ authorIds: id }', '@pick(path: "tags")'),
    'Book.found: Author': 'findAuthor(id: $authorId) @unbatched @pick(path: "data.author")',
    'Book.nth: Author': 'inOrder(ids: $legacyId) @positional @coerce @batch(maxSize: 2)',
    'Book.names: [String]!': 'inOrder(ids: $authorIds) @positional @pick(path: "name")',
    'Book.byGid: [Author!]': byGid('gids: $gid', '{ gid }', '@format(gid: "Author/{authorIds}")'),
    'Book.quote: String': `quotes(asks: [{ authorId: $authorId, year: $year, others: $authorIds }])
      @pick(path: "text") { authorId }`,
    'Ref.author: Author': authors('ids: $id', '{ id }'),
    'Author.books(since: Int): [Book!]!': books(
      'authorIds: $id, since: $since',
      ofAuthor,
      '@optionalArgs',
    ),
    'Author.page(first: Int!, skip: Int! = 0): [Book]': books(
      'authorIds: $id',
      ofAuthor,
      '@slice(limit: $first, offset: $skip)',
      2,
    ),
    'Author.metas: [Meta!]!': books(
      'authorIds: $id',
      ofAuthor,
      '@pick(path: "meta") @slice(limit: 2)',
    ),
    'Author.two: [Book!]!': `limited(authorIds: $id, limit: 2) ${ofAuthor}`,
    'Author.later(skip: Int!): [Book!]!': `limited(authorIds: $id, offset: $skip) ${ofAuthor}`,
    'Author.each: [Book!]!': 'booksBy(authorId: $id) @unbatched',
    'Author.firstBook: Book': 'booksBy(authorId: $id) @unbatched',
    'Author.favourite: Book': 'work(id: $itemId) @unbatched',
    'Author.items: [Item!]!': items(
      'ids: $itemIds',
      '{ ... on Book { itemIds: id } ... on Film { itemIds: id } }',
    ),
    'Author.peers: [Author]': byTags('tags: $tags', '{ tags }', '', 2),
  };
}

export const pagings = pagingsFor(['authors', 'byGid', 'byTags', 'books', 'editions', 'items']);

const authorId = fc.option(fc.constantFrom('0', '1', '2', '3', '', 'nobody'), { freq: 5 });
const year = fc.option(fc.integer({ min: 0, max: 2 }));
const fails = fc.integer({ min: 0, max: 3 }).map((n) => n === 0);
const upTo = <T>(maxLength: number, item: fc.Arbitrary<T>) =>
  fc.array(item, { maxLength, size: 'max' });

export const worlds = fc.record({
  authors: upTo(
    5,
    fc.record({
      fails,
      itemIds: upTo(3, fc.constantFrom('b0', 'b1', 'b2', 'f0', 'f1')),
      tags: fc.option(upTo(3, fc.constantFrom('x', 'y', 'z'))),
    }),
  ).map((rows) =>
    rows.map((row, index) => ({ ...row, id: index === 4 ? '' : `${index}` })).reverse(),
  ),
  books: upTo(
    7,
    fc.record({
      fails,
      authorId,
      authorIds: fc.option(upTo(4, authorId)),
      legacyId: year,
      year,
      meta: fc.option(fc.record({ editor: fc.option(fc.record({ id: authorId })) })),
    }),
  ).map((rows) => rows.map((row, index) => ({ ...row, __typename: 'Book', id: `b${index}` }))),
  films: upTo(2, fc.record({ authorId, minutes: year })).map((rows) =>
    rows.map((row, index) => ({ ...row, __typename: 'Film', id: `f${index}` })),
  ),
});

/** An upstream, and the same API with each join written as a plain resolver. Both read `world`. */
export function schemasOver(world: any, paging: Pagings) {
  const failing = (label: string) => (row) => {
    if (row.fails) throw new Error(`${label} of ${row.id} failed`);
    return `${label} ${row.id}`;
  };
  const authorOf = (id) => world.authors.find((author) => author.id === id) ?? null;
  const booksOf = (ids, since = -1) =>
    world.books.filter((book) => ids.includes(book.authorId) && (since < 0 || book.year > since));
  const items = () => [...world.films, ...world.books];
  const withTag = (tag) => world.authors.filter(({ tags }) => tags?.includes(tag));
  const distinct = (rows) => [...new Set(rows.filter(Boolean))];

  const itemOf = (id) => items().find((item) => item.id === id);
  const gidOf = ({ id }) => `Author/${id}`;
  const quoteOf = ({ authorId, year, others }) => ({
    authorId,
    text: JSON.stringify([year, others]),
  });

  const lists: Record<string, ListField> = {
    authors: {
      args: 'ids: [ID!]!',
      item: 'Author!',
      rows: ({ ids }) => world.authors.filter(({ id }) => ids.includes(id)),
    },
    byGid: {
      args: 'gids: [ID!]!',
      item: 'Author!',
      rows: ({ gids }) => world.authors.filter((row) => gids.includes(gidOf(row))),
    },
    byTags: {
      args: 'tags: [String!]!',
      item: 'Author',
      rows: (args) =>
        world.authors.filter(({ tags }) => tags?.some((tag) => args.tags.includes(tag))),
    },
    books: {
      args: 'authorIds: [ID!]!, since: Int',
      item: 'Book!',
      rows: ({ authorIds, since }) => booksOf(authorIds, since),
    },
    editions: {
      args: 'keys: [Key!]!',
      item: 'Book!',
      rows: ({ keys }) =>
        world.books.filter((book) =>
          keys.some((key) => key.authorId === book.authorId && key.year === book.year),
        ),
    },
    items: {
      args: 'ids: [ID!]!',
      item: 'Item!',
      rows: ({ ids }) => items().filter(({ id }) => ids.includes(id)),
    },
  };
  const fields = Object.entries(lists).map(([name, list]) => ({
    name,
    ...paged(name, list, paging[name]),
  }));
  const joins = joinsTo(Object.fromEntries(fields.map(({ name, join }) => [name, join])));

  const own = {
    Book: { title: failing('title') },
    Author: {
      gid: gidOf,
      itemId: ({ itemIds }) => itemIds[0],
      name: async (row) => failing('name')(row),
      code: failing('code'),
    },
    Query: {
      allBooks: () => world.books,
      allAuthors: async () => world.authors,
      works: items,
      author: (_, { id }) => authorOf(id),
      findAuthor: (_, { id }) => ({ data: authorOf(id) && { author: authorOf(id) } }),
      inOrder: (_, { ids }) => ids.map(authorOf),
      work: (_, { id }) => itemOf(id),
      booksBy: (_, { authorId, limit, offset = 0 }) =>
        booksOf([authorId]).slice(offset, offset + limit),
      limited: (_, { authorIds, limit = Infinity, offset = 0 }) =>
        booksOf(authorIds).slice(offset, offset + limit),
      quotes: (_, { asks }) => asks.map(quoteOf),
    },
  };
  const typeDefs = [TYPE_DEFS, ...fields.map((field) => field.typeDefs)];
  const resolvers = [own, ...fields.map((field) => field.resolvers)];

  const nameOf = async (row) => row && failing('name')(row);
  const authorsOf = ({ authorIds }) => distinct((authorIds ?? []).map(authorOf));
  const author = ({ authorId }) => authorOf(authorId);
  const plainJoins = {
    Film: { author },
    Ref: { author: ({ id }) => authorOf(id) },
    Book: {
      author,
      lookedUp: author,
      found: author,
      authors: authorsOf,
      byGid: authorsOf,
      authorName: (book) => nameOf(author(book)),
      tags: (book) => authorsOf(book).flatMap(({ tags }: any) => tags ?? []),
      nth: ({ legacyId }) => authorOf(String(legacyId)),
      names: ({ authorIds }) =>
        (authorIds ?? []).filter((id) => id !== null).map((id) => nameOf(authorOf(id))),
      quote: ({ authorId, year, authorIds }) =>
        authorId === null ? null : quoteOf({ authorId, year, others: authorIds }).text,
      legacy: ({ legacyId }) => authorOf(String(legacyId)),
      editor: ({ meta }) => authorOf(meta?.editor?.id),
      editions: ({ authorId, year }) =>
        authorId === null || year === null
          ? []
          : booksOf([authorId]).filter((book) => book.year === year),
    },
    Author: {
      books: ({ id }, { since }) => booksOf([id], since),
      page: ({ id }, { first, skip }) => booksOf([id]).slice(skip, skip + first),
      metas: ({ id }) =>
        booksOf([id])
          .flatMap(({ meta }) => meta ?? [])
          .slice(0, 2),
      two: ({ id }) => booksOf([id]).slice(0, 2),
      later: ({ id }, { skip }) => booksOf([id]).slice(skip),
      each: ({ id }) => booksOf([id]),
      firstBook: ({ id }) => booksOf([id])[0],
      favourite: ({ itemIds }) => world.books.find(({ id }) => id === itemIds[0]),
      items: ({ itemIds }) => distinct(itemIds.map(itemOf)),
      peers: ({ tags }) => distinct((tags ?? []).flatMap(withTag)),
    },
  };
  const declarations = Object.keys(joins).flatMap((declaration) => {
    const [, type, field] = /^(\w+)\.(.*)$/.exec(declaration)!;
    const owners =
      type === 'Work' ? ['interface Work', 'type Book', 'type Film'] : [`type ${type}`];
    return owners.map((owner) => `extend ${owner} { ${field} }`);
  });

  return {
    joins,
    upstream: makeExecutableSchema({ typeDefs, resolvers }),
    plain: makeExecutableSchema({
      typeDefs: [...typeDefs, ...declarations],
      resolvers: [...resolvers, plainJoins],
    }),
  };
}
