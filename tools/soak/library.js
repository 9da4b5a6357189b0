// The data of both checks. Each row follows from its id, so a check can tell any reply's truth.
import { makeExecutableSchema } from '@graphql-tools/schema';

export const range = (length, start = 0) => Array.from({ length }, (_, index) => start + index);

/** The first 50 authors all edit the first 50 books, which makes a dense cycle. */
const CLIQUE = range(50);

export const book = (id) => ({ id, title: `Book ${id}`, authorId: id >> 1, editorIds: CLIQUE });
export const author = (id, seenBy) => ({ id, name: `Author ${id}`, seenBy, editedIds: CLIQUE });
export const booksBy = (authorId) => range(2, authorId * 2).map(book);

const draftsBy = (authorId, count) => range(count).map((id) => ({ id, authorId }));

export const schemas = {
  books: makeExecutableSchema({
    typeDefs: `
      type Book { id: Int!, title: String!, authorId: Int!, editorIds: [Int!]! }
      type Draft { id: Int!, authorId: Int! }
      type Query {
        drafts(authorIds: [Int!]!, each: Int!): [Draft!]!
        draftsBy(authorId: Int!, each: Int!): [Draft!]!
        books(count: Int!, start: Int! = 0): [Book!]!
        booksById(ids: [Int!]!): [Book!]!
        booksByAuthor(ids: [Int!]!): [Book!]!
      }`,
    resolvers: {
      Query: {
        books: (_, { count, start }) => range(count, start).map(book),
        drafts: (_, { authorIds, each }) => authorIds.flatMap((id) => draftsBy(id, each)),
        draftsBy: (_, { authorId, each }) => draftsBy(authorId, each),
        booksById: (_, { ids }) => ids.map(book),
        booksByAuthor: (_, { ids }) => ids.flatMap(booksBy),
      },
    },
  }),
  authors: makeExecutableSchema({
    typeDefs: `
      type Author { id: Int!, name: String!, seenBy: String, editedIds: [Int!]!, notes(count: Int!): [Note!]! }
      type Note { id: Int! }
      type Query {
        everyAuthor(count: Int!): [Author!]!
        authors(ids: [Int!]!): [Author!]!
        author(id: Int!): Author
      }`,
    resolvers: {
      Author: { notes: (_, { count }) => range(count).map((id) => ({ id })) },
      Query: {
        everyAuthor: (_, { count }) => range(count).map((id) => author(id)),
        authors: (_, { ids }, { user }) => ids.map((id) => author(id, user)).reverse(),
        author: (_, { id }, { user }) => author(id, user),
      },
    },
  }),
};

export const joins = {
  typeDefs: `
    extend type Book { author: Author, authorById: Author, editors: [Author!] }
    extend type Author {
      books: [Book!]
      edited: [Book!]
      drafts(each: Int!): [Draft!]
      firstDrafts(each: Int!): [Draft!]
      draftsOneByOne(each: Int!): [Draft!]
    }`,
  resolvers: {
    Book: {
      author: 'authors(ids: $authorId) { authorId: id }',
      authorById: 'author(id: $authorId) @unbatched',
      editors: 'authors(ids: $editorIds) { editorIds: id }',
    },
    Author: {
      books: 'booksByAuthor(ids: $id) { id: authorId }',
      drafts: 'drafts(authorIds: $id, each: $each) { id: authorId }',
      firstDrafts: 'drafts(authorIds: $id, each: $each) @slice(limit: 3) { id: authorId }',
      draftsOneByOne: 'draftsBy(authorId: $id, each: $each) @unbatched',
      edited: 'booksById(ids: $editedIds) { editedIds: id }',
    },
  },
};
