import { testExamples } from './support/examples.js';
import { authors, books, library } from './support/library.js';

const reviews = [{ stars: 5, about: { book: { id: 'b1' } } }];
const prices = [
  { title: 'Emma', year: 1815, amount: 9 },
  { title: 'Emma', year: 1996, amount: 4 },
  { title: 'Dracula', year: 1897, amount: 7 },
];

/** The fields that single sections of the page bring in. */
const more = {
  typeDefs: `
    type AuthorConnection { edges: [AuthorEdge!]! }
    type AuthorEdge { node: Author! }
    type Review { stars: Int!, about: Subject! }
    type Subject { book: Book! }
    type Price { title: String!, year: Int!, amount: Int! }
    input PriceKey { title: String!, year: Int! }
    type Era { year: String!, monarch: String! }
    union Item = Book | Author
    extend type Query {
      authorConnection(ids: [ID!]!): AuthorConnection!
      reviews(bookIds: [ID!]): [Review!]!
      prices(keys: [PriceKey!]!): [Price!]!
      eras(years: [String!]!): [Era!]!
      items(ids: [ID!]!): [Item!]!
    }`,
  resolvers: {
    Item: { __resolveType: (item) => ('title' in item ? 'Book' : 'Author') },
    Query: {
      authorConnection: (_, { ids }) => ({
        edges: authors.filter(({ id }) => ids.includes(id)).map((node) => ({ node })),
      }),
      reviews: (_, { bookIds }) =>
        reviews.filter(({ about }) => bookIds?.includes(about.book.id) ?? true),
      prices: (_, { keys }) =>
        prices.filter((row) =>
          keys.some((key) => key.title === row.title && key.year === row.year),
        ),
      eras: (_, { years }) =>
        years.map((year) => ({ year, monarch: year < '1820' ? 'George III' : 'Victoria' })),
      items: (_, { ids }) => [...books, ...authors].filter(({ id }) => ids.includes(id)),
    },
  },
};

testExamples('docs/join-language.md', { upstreams: { library: [library, more] } });
