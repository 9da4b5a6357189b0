import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from '@jest/globals';

export type ProjectFiles = Record<string, string | Uint8Array | undefined>;

export const SDL = `scalar uuid
enum State {
  DRAFT
  "Anyone can read it."
  PUBLISHED
}
interface Work { id: ID!  authorId: ID }
union Item = Book | Film
type Ref { id: ID }
type Meta { author: Ref }
type Book implements Work {
  id: ID!
  title: String!
  year: Int
  isbn: String
  "Who wrote it."
  authorId: ID
  authorIds: [ID!]!
  legacyId: Int
  meta: Meta
  publisher: Ref
}
type Film implements Work { id: ID!  authorId: ID }
"Someone who writes."
type Author { id: ID!  name: String!  born: Int @deprecated(reason: "Often wrong.") }
type Review { bookId: ID! }
type PageInfo { hasNextPage: Boolean!  endCursor: String }
type AuthorEdge { node: Author }
type AuthorConnection { nodes: [Author!]!  edges: [AuthorEdge!]!  pageInfo: PageInfo! }
input IdFilter { _in: [ID!]  _eq: ID }
input BookFilter { id: IdFilter  authorId: IdFilter  state: State  _or: [BookFilter!] }
input BookKey { isbn: String!  year: Int! }
type Query {
  "Finds authors – by their ids."
  getAuthors("At most 100." ids: [ID!]!): [Author!]!
  getAuthor(id: ID!): Author
  allAuthors(ids: [ID!], first: Int, after: String): AuthorConnection
  books(where: BookFilter, after: Int, limit: Int = 10): [Book!]!
  editions(keys: [BookKey!]!): [Book!]!
  items(ids: [ID!]!): [Item]!
}
`;

export const AUTHOR = 'getAuthors(ids: $authorId) { authorId: id }';
export const MISSPELT = 'getAuthors(ids: $authorId) { authorId: idd }';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'graphql-join-')));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** Writes files into a new folder, and gives its path. */
export function writeProject(files: ProjectFiles): string {
  const folder = mkdtempSync(join(scratch, 'project '));
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A package with the schema in upstream.graphql. */
export function writePackage(files: ProjectFiles = {}): string {
  return writeProject({ 'package.json': '{}', 'upstream.graphql': SDL, ...files });
}

export interface ModuleParts {
  /** Like `Book.author: Author`. */
  field?: string;
  above?: string;
  options?: string;
}

/** The source of a module with one join, which `expression` gives. */
export function moduleWith(expression: string, parts: ModuleParts = {}): string {
  const { field = 'Book.author: Author', above = '', options = '' } = parts;
  const [, type, declaration, name] = /^(\w+)\.((\w+).*)$/.exec(field)!;
  return `import { GraphQLJoinModule } from 'nestjs-graphql-join';
${above}
export const joins = GraphQLJoinModule.forRoot({
  schemaFile: 'upstream.graphql',${options}
  typeDefs: \`extend ${type === 'Work' ? 'interface' : 'type'} ${type} { ${declaration} }\`,
  resolvers: {
    ${type}: {
      ${name}: ${expression},
    },
  },
});
`;
}

/** The same, for a join that is written as a plain template. */
export const joinModule = (text: string, parts?: ModuleParts) => moduleWith(`\`${text}\``, parts);
