import { upstreamOf } from './harness.js';

const TYPE_DEFS = `
  type Book { id: ID!  title: String!  year: Int  authorId: ID  editorId: ID  authorIds: [ID] }
  type Author { id: ID!  name: String  code: String!  bookIds: [ID!] }
  type Query {
    books(authorIds: [ID!], ids: [ID!], after: Int): [Book!]!
    getAuthors(ids: [ID!]!): [Author!]!
    someAuthors(ids: [ID!]!): [Author]!
    getAuthor(id: ID!): Author
    mustGetAuthor(id: ID!): Author!
    countBooks(authorId: ID!): Int!
  }
  type Payload { book: Book  query: Query! }
  type Mutation { rename(id: ID!, name: String!): Payload! }
`;

export const JOINS = {
  'Book.author: Author': 'getAuthors(ids: $authorId) { authorId: id }',
  'Book.editor: Author': 'getAuthors(ids: $editorId) { editorId: id }',
  'Book.authors: [Author!]!': 'getAuthors(ids: $authorIds) { authorIds: id }',
  'Author.books: [Book!]!': 'books(authorIds: $id) { id: authorId }',
  'Author.since(year: Int!): [Book!]!': 'books(authorIds: $id, after: $year) { id: authorId }',
};

/** Three books by two authors, and one by nobody. `overrides` replaces resolvers. */
export function library(overrides: any = {}) {
  const books: any[] = [
    {
      id: '1',
      title: 'Emma',
      year: 1815,
      authorId: 'a',
      editorId: 'b',
      authorIds: ['b', 'a', 'b'],
    },
    { id: '2', title: 'Dracula', year: 1897, authorId: 'b', editorId: 'a', authorIds: [null, 'x'] },
    { id: '3', title: 'Persuasion', year: 1817, authorId: 'a', editorId: null, authorIds: ['a'] },
    { id: '4', title: 'Beowulf', year: 0, authorId: null, editorId: null, authorIds: null },
  ];
  const authors: any[] = [
    { id: 'a', name: 'Austen', code: 'A', bookIds: ['3', '1'] },
    { id: 'b', name: 'Stoker', code: 'B', bookIds: ['2', '1'] },
  ];
  const getAuthors = (_, { ids }) => authors.filter(({ id }) => ids.includes(id));
  const getAuthor = (_, { id }) => authors.find((author) => author.id === id);
  const upstream = upstreamOf(TYPE_DEFS, {
    Mutation: {
      rename(_, { id, name }) {
        const index = authors.findIndex((author) => author.id === id);
        authors[index] = { ...authors[index], name };
        return { book: books[0], query: {} };
      },
    },
    ...overrides,
    Query: {
      books: (_, { authorIds, ids, after }) =>
        books.filter(
          (book) =>
            (!authorIds || authorIds.includes(book.authorId)) &&
            (!ids || ids.includes(book.id)) &&
            (after === undefined || book.year > after),
        ),
      getAuthors,
      someAuthors: getAuthors,
      getAuthor,
      mustGetAuthor: getAuthor,
      countBooks: (_, { authorId }) => books.filter((book) => book.authorId === authorId).length,
      ...overrides.Query,
    },
  });
  return { ...upstream, books, authors };
}

export const namesOf = (books: any[], field = 'author') =>
  books.map((book) => book[field]?.name ?? null);
