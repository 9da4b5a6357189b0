import fc from 'fast-check';
import { makeExecutableSchema } from '@graphql-tools/schema';

const TYPE_DEFS = `
  interface Work { id: ID!  authorId: ID }
  union Item = Book | Film
  type Ref { id: ID }
  type Meta { editor: Ref  note: String }
  type Book implements Work {
    id: ID!  title: String  authorId: ID  authorIds: [ID]  legacyId: Int  year: Int  meta: Meta
  }
  type Film implements Work { id: ID!  authorId: ID  minutes: Int }
  type Author { id: ID!  name: String  code: String!  itemIds: [ID!]!  tags: [String!] }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  type Edge { node: Book! }
  type Connection { edges: [Edge!]!  pageInfo: PageInfo! }
  input Key { authorId: ID!  year: Int! }
  type Query {
    allBooks: [Book]  allAuthors: [Author]  works: [Work!]
    authors(ids: [ID!]!): [Author!]!
    author(id: ID!): Author
    byTags(tags: [String!]!): [Author]!
    books(authorIds: [ID!]!, since: Int): [Book!]!
    paged(authorIds: [ID!]!, after: String): Connection!
    editions(keys: [Key!]!): [Book!]!
    items(ids: [ID!]!): [Item!]!
  }
`;

const SMALL = '@batch(maxSize: 2)';

export const JOINS = {
  'Work.author: Author': 'authors(ids: $authorId) { authorId: id }',
  'Book.authors: [Author!]': `authors(ids: $authorIds) ${SMALL} { authorIds: id }`,
  'Book.legacy: Author': 'authors(ids: $legacyId) @coerce { legacyId: id }',
  'Book.editor: Author': 'authors(ids: $ref) @let(ref: "meta.editor.id") { ref: id }',
  'Book.lookedUp: Author': `author(id: $authorId) @unbatched ${SMALL}`,
  'Book.editions: [Book!]!': `editions(keys: [{ authorId: $authorId, year: $year }]) ${SMALL} { authorId year }`,
  'Ref.author: Author': 'authors(ids: $id) { id }',
  'Author.books(since: Int): [Book!]!':
    'books(authorIds: $id, since: $since) @optionalArgs { id: authorId }',
  'Author.page(first: Int!, skip: Int! = 0): [Book]': `paged(authorIds: $id) ${SMALL}
    @slice(limit: $first, offset: $skip) { edges { node { id: authorId } } }`,
  'Author.items: [Item!]!':
    'items(ids: $itemIds) { ... on Book { itemIds: id } ... on Film { itemIds: id } }',
  'Author.peers: [Author]': `byTags(tags: $tags) ${SMALL} { tags }`,
};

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
export function schemasOver(world: any) {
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

  const resolvers = {
    Book: { title: failing('title') },
    Author: { name: async (row) => failing('name')(row), code: failing('code') },
    Query: {
      allBooks: () => world.books,
      allAuthors: async () => world.authors,
      works: items,
      authors: (_, { ids }) => world.authors.filter(({ id }) => ids.includes(id)),
      author: (_, { id }) => authorOf(id),
      byTags: (_, args) =>
        world.authors.filter(({ tags }) => tags?.some((tag) => args.tags.includes(tag))),
      books: (_, { authorIds, since }) => booksOf(authorIds, since),
      items: (_, { ids }) => items().filter(({ id }) => ids.includes(id)),
      editions: (_, { keys }) =>
        world.books.filter((book) =>
          keys.some((key) => key.authorId === book.authorId && key.year === book.year),
        ),
      paged(_, { authorIds, after = 0 }) {
        const [rows, end] = [booksOf(authorIds), Number(after) + 2];
        const edges = rows.slice(Number(after), end).map((node) => ({ node }));
        return { edges, pageInfo: { hasNextPage: end < rows.length, endCursor: end } };
      },
    },
  };

  const author = ({ authorId }) => authorOf(authorId);
  const plainJoins = {
    Film: { author },
    Ref: { author: ({ id }) => authorOf(id) },
    Book: {
      author,
      lookedUp: author,
      authors: ({ authorIds }) => distinct((authorIds ?? []).map(authorOf)),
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
      items: ({ itemIds }) => distinct(itemIds.map((id) => items().find((item) => item.id === id))),
      peers: ({ tags }) => distinct((tags ?? []).flatMap(withTag)),
    },
  };
  const declarations = Object.keys(JOINS).flatMap((declaration) => {
    const [, type, field] = /^(\w+)\.(.*)$/.exec(declaration)!;
    const owners =
      type === 'Work' ? ['interface Work', 'type Book', 'type Film'] : [`type ${type}`];
    return owners.map((owner) => `extend ${owner} { ${field} }`);
  });

  return {
    upstream: makeExecutableSchema({ typeDefs: TYPE_DEFS, resolvers }),
    plain: makeExecutableSchema({
      typeDefs: [TYPE_DEFS, ...declarations],
      resolvers: [resolvers, plainJoins],
    }),
  };
}
