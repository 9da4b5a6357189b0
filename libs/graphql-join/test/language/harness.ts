import { expect } from '@jest/globals';
import { buildSchema } from 'graphql';
import { checkConfig } from '../../src/language/check-config.js';

const schema = buildSchema(`
  scalar JSON
  scalar uuid
  enum State { DRAFT PUBLISHED }
  interface Node { id: ID! }
  interface Work { id: ID! authorId: ID }
  union Item = Book | Film
  type Ref { id: ID }
  type Meta { author: Ref editors: [Ref!]! }
  type Book implements Node & Work {
    id: ID!  title: String!  year: Int  isbn: String  authorId: ID  authorIds: [ID!]!
    legacyId: Int  meta: Meta  publisher: Ref  excerpt(length: Int!): String
  }
  type Film implements Node & Work { id: ID!  authorId: ID }
  type Author implements Node { id: ID!  name: String!  uuid: uuid  bookIds: [ID!]! }
  type PageInfo { hasNextPage: Boolean!  endCursor: String }
  type AuthorEdge { node: Author }
  type AuthorConnection { nodes: [Author!]!  edges: [AuthorEdge!]!  pageInfo: PageInfo!  total: Int }
  input IdFilter { _in: [ID!]  _eq: ID }
  input BookFilter { id: IdFilter  authorId: IdFilter  state: State  _or: [BookFilter!]  _and: [BookFilter!] }
  input BookKey { isbn: String!  year: Int! }
  input By @oneOf { id: ID  name: String }
  type Query {
    getAuthors(ids: [ID!]!): [Author!]!
    getAuthor(id: ID!): Author
    authorBy(by: By!): Author
    allAuthors(ids: [ID!], first: Int, after: String): AuthorConnection
    authorsByUuid(uuids: [uuid!]!): [Author!]!
    books(where: BookFilter, after: Int, limit: Int, raw: JSON): [Book!]!
    editions(keys: [BookKey!]!): [Book!]!
    items(ids: [ID!]!): [Item]!
    nodes(ids: [ID!]!): [Node]!
    total: Int!
    countBooks(authorId: ID!): Int!
  }
`);

export interface Config {
  typeDefs: string[];
  joins: { typeName: string; fieldName: string; text: string }[];
  variables?: Record<string, string>;
  lenient?: boolean;
}

/** `declaration` is like `Book.author: Author`. */
export function configOf(declaration: string, text: string, rest: Partial<Config> = {}): Config {
  const [, typeName, field, fieldName] = /^(\w+)\.((\w+).*)$/.exec(declaration)!;
  const kind = ['Work', 'Node'].includes(typeName) ? 'interface' : 'type';
  const typeDefs = [`extend ${kind} ${typeName} { ${field} }`];
  return { typeDefs, joins: [{ typeName, fieldName, text }], ...rest };
}

export const check = (config: Config) => checkConfig({ schema, ...config });

const PROPERTY = { join: 'text', typeKey: 'typeName', fieldKey: 'fieldName' };

/** Each diagnostic as `code: the text that it underlines`. */
export function problemsOf(config: Config): string[] {
  return check(config).diagnostics.map(({ code, location: at }) => {
    if (!at) return code;
    const text =
      at.in === 'typeDefs' ? config.typeDefs[at.index] : config.joins[at.index][PROPERTY[at.in]];
    return `${code}: ${text.slice(at.start, at.end)}`;
  });
}

export function errorsOf(config: Config) {
  return check(config).diagnostics.filter(({ severity }) => severity === 'error');
}

export function expectValid(config: Config) {
  expect(errorsOf(config)).toEqual([]);
  expect(check(config).joins.size).toBeGreaterThan(0);
}

/** The config after one fix of the first error that has any. */
export function fixed(config: Config, choice = 0): Config {
  const { location, fixes } = errorsOf(config).find((error) => error.fixes?.length)!;
  const { start, end, text, location: target = location! } = fixes![choice];
  const edit = (old: string) => old.slice(0, start) + text + old.slice(end);
  const copy = structuredClone(config);
  if (target.in === 'typeDefs') copy.typeDefs[target.index] = edit(copy.typeDefs[target.index]);
  else
    copy.joins[target.index][PROPERTY[target.in]] = edit(
      copy.joins[target.index][PROPERTY[target.in]],
    );
  return copy;
}
