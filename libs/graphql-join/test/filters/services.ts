import { makeExecutableSchema } from '@graphql-tools/schema';
import { GraphQLError } from 'graphql';

const authors = [
  { id: 1, name: 'Ann', countryCode: 'GB' },
  { id: 2, name: 'Bob', countryCode: 'FR' },
  { id: 3, name: 'Ann', countryCode: 'FR' },
  { id: 4, name: 'Cy', countryCode: null },
];
const countries = [
  { code: 'GB', name: 'Britain' },
  { code: 'FR', name: 'France' },
];
const books = [
  { title: 'A', year: 1890, authorId: 1, shelfId: 1 },
  { title: 'B', year: 1910, authorId: 2, shelfId: 1 },
  { title: 'C', year: 1920, authorId: 3, shelfId: 2 },
  { title: 'D', year: 1930, authorId: 1, shelfId: 2 },
  { title: 'E', year: 1940, authorId: null, shelfId: 2 },
];

/** As many real resolvers do, it passes over what it does not know, so a dropped filter shows. */
function matches(row: any, where: any): boolean {
  return Object.entries<any>(where ?? {}).every(([name, test]) => {
    if (name === '_and') return test.every((each) => matches(row, each));
    if (name === '_or') return test.length === 0 || test.some((each) => matches(row, each));
    if (name === '_not') return !matches(row, test);
    if (!(name in row) || !test) return true;
    const { _eq = row[name], _in = [row[name]], _gt } = test;
    return row[name] === _eq && _in.includes(row[name]) && (_gt === undefined || row[name] > _gt);
  });
}

const select = (rows: any[], { where, offset = 0, limit = Infinity }: any) =>
  rows.filter((row) => matches(row, where)).slice(offset, offset + limit);

const testsOf = (int: string, text: string) => `
  input ${int}Test { _eq: Int  _gt: Int  _in: [Int!] }
  input ${text}Test { _eq: String  _in: [String!] }`;
const logic = (type: string) => `_and: [${type}!]  _or: [${type}!]  _not: ${type}`;

/** Two services that record the calls of their fields. `fail` makes one throw. */
export function services() {
  const calls: { field: string; args: any }[] = [];
  const fail = new Set<string>();
  const recorded = (fields: Record<string, (source: any, args: any) => unknown>) =>
    Object.fromEntries(
      Object.entries(fields).map(([name, resolve]) => [
        name,
        (source, args, _context, { parentType }) => {
          const field = parentType.name === 'Query' ? name : `${parentType.name}.${name}`;
          calls.push({ field, args: JSON.parse(JSON.stringify(args)) });
          if (fail.has(field)) throw new GraphQLError('Down', { extensions: { code: 'DOWN' } });
          return resolve(source, args);
        },
      ]),
    );
  const onShelf = ({ id }) => books.filter(({ shelfId }) => shelfId === id);

  const library = makeExecutableSchema({
    typeDefs: `${testsOf('Int', 'Text')}
      input BookWhere { title: TextTest  year: IntTest  authorId: IntTest  shelfId: IntTest  ${logic('BookWhere')} }
      input FlatWhere { authorId: IntTest }
      input Options { where: BookWhere }
      type Book { title: String!  authorId: Int }
      type Shelf { id: Int!  books(where: BookWhere): [Book!]  count(where: BookWhere!): Int  query: Query! }
      type Shop { books(where: BookWhere): [Book!]! }
      type Query {
        books(where: BookWhere, limit: Int): [Book!]
        flatBooks(where: FlatWhere): [Book!]
        count(options: Options!): Int
        shelves: [Shelf!]!
        shop: Shop!
      }
      type Mutation { remove(where: BookWhere!): Int  tidy: Shelf }`,
    resolvers: {
      Query: recorded({
        books: (_, args) => select(books, args),
        flatBooks: (_, args) => select(books, args),
        count: (_, { options }) => select(books, options).length,
        shelves: () => [{ id: 1 }, { id: 2 }],
        shop: () => ({}),
      }),
      Mutation: recorded({
        remove: (_, args) => select(books, args).length,
        tidy: () => ({ id: 1 }),
      }),
      Shelf: {
        query: () => ({}),
        ...recorded({
          books: (shelf, args) => select(onShelf(shelf), args),
          count: (shelf, args) => select(onShelf(shelf), args).length,
        }),
      },
      Shop: recorded({ books: (_, args) => select(books, args) }),
    },
  });

  const people = makeExecutableSchema({
    typeDefs: `${testsOf('Id', 'Name')}
      input AuthorWhere { id: IdTest  name: NameTest  countryCode: NameTest  ${logic('AuthorWhere')} }
      input CountryWhere { name: NameTest }
      type Author { id: Int  name: String!  favourite: String }
      type Country { code: String! }
      type AuthorEdge { node: Author! }
      type PageInfo { hasNextPage: Boolean!  endCursor: String }
      type AuthorPage { edges: [AuthorEdge!]!  pageInfo: PageInfo! }
      type Query {
        authors(where: AuthorWhere, limit: Int, offset: Int): [Author!]
        topAuthors(where: AuthorWhere, limit: Int = 2): [Author!]!
        authorPages(where: AuthorWhere, first: Int = 1, after: String): AuthorPage!
        countries(where: CountryWhere): [Country!]!
      }`,
    resolvers: {
      Query: recorded({
        authors: (_, args) => select(authors, args),
        topAuthors: (_, args) => select(authors, args),
        authorPages(_, { where, first, after = 0 }) {
          const all = select(authors, { where });
          const end = Number(after) + first;
          const edges = all.slice(Number(after), end).map((node) => ({ node }));
          return { edges, pageInfo: { hasNextPage: end < all.length, endCursor: String(end) } };
        },
        countries: (_, args) => select(countries, args),
      }),
      Author: {
        id: ({ id }) => (fail.has(`id ${id}`) ? new Error('No id') : id),
        favourite: ({ id }) => ({ 1: 'A', 3: 'D' })[id],
      },
    },
  });

  const argsOf = (field: string) =>
    calls.filter((call) => call.field === field).map(({ args }) => args);
  return { library, people, calls, argsOf, fail };
}

export const BY_AUTHOR = '@filter(by: { authorId: { _in: $ids } })';

export const FILTERS = {
  typeDefs: `
    extend input BookWhere { author: AuthorWhere }
    extend input FlatWhere { author: AuthorWhere }
    extend input AuthorWhere { country: CountryWhere }`,
  resolvers: {
    BookWhere: { author: `authors(where: $author) ${BY_AUTHOR} { ids: id }` },
    FlatWhere: { author: `authors(where: $author) ${BY_AUTHOR} { ids: id }` },
    AuthorWhere: {
      country:
        'countries(where: $country) @filter(by: { countryCode: { _in: $codes } }) { codes: code }',
    },
  },
};

export const ANN = 'author: { name: { _eq: "Ann" } }';

export const titlesOf = (rows: any[]) => rows.map(({ title }) => title).join('');

export const codesOf = ({ errors = [] }: any): string[] =>
  errors
    .map((error) => `${error.path?.join('.')}: ${error.extensions?.code ?? error.message}`)
    .sort();
