import { testExamples } from './support/examples.js';
import { authors, books, library } from './support/library.js';

const byId = (rows, wanted) => rows.find(({ id }) => id === wanted);
const booksBy = (id) => books.filter(({ authorId }) => authorId === id);

const shapes = {
  typeDefs: `
    type Like { authorId: ID!, book: Book! }
    type Found { author: Author }
    type Envelope { data: Found }
    type Product { id: ID!, stock: Int! }
    type Catalogue { getAuthors(ids: [ID!]!): [Author!]!, getAuthor(id: ID!): Author }
    union Node = Book | Author
    extend type Query {
      likes(authorIds: [ID!]!): [Like!]!
      findAuthor(id: ID!): Envelope
      countBooks(authorIds: [ID!]!): [Int!]!
      products(ids: [ID!]!): [Product!]!
      catalogue: Catalogue!
      node(id: ID!): Node
      search(authorId: ID!): [Book!]!
    }`,
  resolvers: {
    Node: { __resolveType: (node) => ('title' in node ? 'Book' : 'Author') },
    Catalogue: {
      getAuthors: (_, { ids }) => ids.map((id) => byId(authors, id)),
      getAuthor: (_, { id }) => byId(authors, id),
    },
    Query: {
      likes: (_, { authorIds }) =>
        authorIds.flatMap((authorId) =>
          byId(authors, authorId).favouriteIds.map((id) => ({ authorId, book: byId(books, id) })),
        ),
      findAuthor: (_, { id }) => ({ data: { author: byId(authors, id) } }),
      countBooks: (_, { authorIds }) => authorIds.map((id) => booksBy(id).length),
      products: (_, { ids }) => ids.map((id) => ({ id, stock: 4 })),
      catalogue: () => ({}),
      node: (_, { id }) => byId([...books, ...authors], id),
      search: (_, { authorId }) => booksBy(authorId),
    },
  },
};

testExamples('docs/join-shapes.md', { upstreams: { library: [library, shapes] } });
