// The data of both checks. Each row follows from its id, so a check can tell any reply's truth.
import { makeExecutableSchema } from '@graphql-tools/schema';

export const range = (length, start = 0) => Array.from({ length }, (_, index) => start + index);

/** The first 50 authors all edit the first 50 books, which makes a dense cycle. */
const CLIQUE = range(50);

export const book = (id) => ({ id, title: `Book ${id}`, authorId: id >> 1, editorIds: CLIQUE });
export const author = (id, seenBy) => ({ id, name: `Author ${id}`, seenBy, editedIds: CLIQUE });
export const booksBy = (authorId) => range(2, authorId * 2).map(book);

export const schemas = {
  books: makeExecutableSchema({
    typeDefs: `
      type Book { id: Int!, title: String!, authorId: Int!, editorIds: [Int!]! }
      type Query {
        books(count: Int!, start: Int! = 0): [Book!]!
        booksById(ids: [Int!]!): [Book!]!
        booksByAuthor(ids: [Int!]!): [Book!]!
      }`,
    resolvers: {
      Query: {
        books: (_, { count, start }) => range(count, start).map(book),
        booksById: (_, { ids }) => ids.map(book),
        booksByAuthor: (_, { ids }) => ids.flatMap(booksBy),
      },
    },
  }),
  authors: makeExecutableSchema({
    typeDefs: `
      type Author { id: Int!, name: String!, seenBy: String, editedIds: [Int!]! }
      type Query { authors(ids: [Int!]!): [Author!]!, author(id: Int!): Author }`,
    resolvers: {
      Query: {
        authors: (_, { ids }, { user }) => ids.map((id) => author(id, user)).reverse(),
        author: (_, { id }, { user }) => author(id, user),
      },
    },
  }),
};

export const joins = {
  typeDefs: `
    extend type Book { author: Author, authorById: Author, editors: [Author!] }
    extend type Author { books: [Book!], edited: [Book!] }`,
  resolvers: {
    Book: {
      author: 'authors(ids: $authorId) { authorId: id }',
      authorById: 'author(id: $authorId) @unbatched',
      editors: 'authors(ids: $editorIds) { editorIds: id }',
    },
    Author: {
      books: 'booksByAuthor(ids: $id) { id: authorId }',
      edited: 'booksById(ids: $editedIds) { editedIds: id }',
    },
  },
};
