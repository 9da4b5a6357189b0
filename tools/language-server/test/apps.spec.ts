import { describe, expect, it } from '@jest/globals';
import { messagesIn, problemsIn } from './support/problems.js';
import { AUTHOR, MISSPELT, SDL } from './support/project.js';
import {
  IDD,
  PACKAGE,
  RESOLVERS,
  SCHEMA_FILE,
  TYPE_DEFS,
  SELLER,
  SHOP_SDL,
  featureWith,
  nestModule,
  rootWith,
} from './support/sources.js';

const BOOKS = featureWith('Book.author: Author', `'${MISSPELT}'`);
const SELLERS = featureWith('Product.seller: Seller', `'${SELLER}'`);
/** `SDL`, in which the misspelt join is right. */
const LENIENT_SDL = SDL.replace('type Author { id', 'type Author { idd: ID id');

/** Apps a and b. Only with a's schema is `BOOKS` wrong, so only the graph can tell where it goes. */
const twoApps = (a: string[], b: string[] = []) => ({
  'tsconfig.json': JSON.stringify({ compilerOptions: { paths: { '@lib': ['./libs/index.ts'] } } }),
  'b.graphql': LENIENT_SDL,
  'apps/a/app.ts': nestModule('A', `${rootWith('upstream.graphql')}, ${a[1] ?? ''}`, a[0]),
  'apps/b/app.ts': nestModule('B', `${rootWith('b.graphql')}, ${b[1] ?? ''}`, b[0]),
});
const from = (names: string) => `import ${names} from '@lib';`;

describe('a feature', () => {
  const books = nestModule('Books', BOOKS);

  it.each([
    ['a barrel', from('{ Books }'), 'Books', `export * from './books';`, books],
    ['new names', from('{ Shelf as S }'), 'S', `export { Books as Shelf } from './books';`, books],
    [
      'a whole namespace',
      from('* as lib'),
      '...Object.values(lib)',
      `export * from './books';`,
      books,
    ],
    ['a namespace', from('* as lib'), 'lib.Books', `export * from './books';`, books],
    [
      'a default export',
      from('Shelf'),
      'Shelf',
      `import { Books } from './books'; export default Books;`,
      books,
    ],
    ['forwardRef', from('{ Books }'), 'forwardRef(() => Books)', `export * from './books';`, books],
    [
      'another module',
      from('{ Outer }'),
      'Outer',
      nestModule('Outer', 'Books', `import { Books } from './books';`),
      books,
    ],
    [
      'a list',
      from('{ all }'),
      '...all',
      `import { books } from './books'; export const all = [books];`,
      `export const books = ${BOOKS};`,
    ],
    [
      'CommonJS',
      `const { books } = require('@lib');`,
      'books',
      `const books = ${BOOKS}; module.exports = { books };`,
      '',
    ],
  ])('is checked with the app that imports it through %s', async (_, above, use, index, source) => {
    const libs = { 'libs/index.ts': index, 'libs/books.ts': source };
    expect(await problemsIn({ ...twoApps([above, use]), ...libs })).toEqual([IDD]);
    expect(await problemsIn({ ...twoApps([], [above, use]), ...libs })).toEqual([]);
  });

  it.each([
    ['Books', 'Sellers', `${books}\n@Module({ imports: [${SELLERS}] }) export class Sellers {}`],
    ['Lib.books', 'Lib.sellers', `export const Lib = { books: ${BOOKS}, sellers: ${SELLERS} };`],
    [
      'Lib.books()',
      'Lib.sellers()',
      `@Module({}) export class Lib {
        static books() { return { module: Lib, imports: [${BOOKS}] }; }
        static sellers() { return { module: Lib, imports: [${SELLERS}] }; }
      }`,
    ],
  ])('does not bring its neighbour along with %s', async (first, second, source) => {
    const use = (expression: string) => [from(`{ ${expression.split('.')[0]} }`), expression];
    const files = { ...twoApps(use(first), use(second)), 'libs/index.ts': source };
    expect(await problemsIn({ ...files, 'b.graphql': SHOP_SDL })).toEqual([IDD]);
  });

  const use = [from('{ Books }'), 'Books'];
  const shared = { ...twoApps(use, use), 'libs/index.ts': books };

  it('is checked with each app, and a message names the app that it is wrong in', async () => {
    expect(await messagesIn(shared)).toEqual([
      expect.stringMatching(/"idd".* \(In the app of apps\/a\/app\.ts\.\)$/),
    ]);
    expect(await messagesIn({ ...shared, 'b.graphql': SDL })).toEqual([
      expect.stringMatching(/Did you mean "id"\?$/),
    ]);
  });

  it("is checked with an app's folder, and for that app only", async () => {
    expect(await problemsIn(shared, 'apps/a')).toEqual([IDD]);
    expect(await problemsIn(shared, 'apps/b')).toEqual([]);
  });

  it('may give a join that another app gets elsewhere, from one shared forRoot', async () => {
    const own = featureWith('Book.author: Author', `'${AUTHOR}'`);
    const app = (name: string) =>
      nestModule(name, `Joins, ${own}`, `import { Joins } from './joins';`);
    const joins = nestModule('Joins', rootWith('upstream.graphql'));
    expect(await problemsIn({ 'a.ts': app('A'), 'b.ts': app('B'), 'joins.ts': joins })).toEqual([]);
  });

  it('that no app imports yet goes to the one that it fits, or gets a hint', async () => {
    const files = { ...twoApps([]), 'libs/index.ts': books };
    expect(await problemsIn({ ...files, 'b.graphql': SHOP_SDL })).toEqual([IDD]);
    expect(await messagesIn(files)).toEqual([expect.stringMatching(/no app imports this/)]);
  });

  it('that the app does not import is checked, but is no part of it', async () => {
    const root = `GraphQLJoinModule.forRoot({ ${SCHEMA_FILE}, ${TYPE_DEFS} })`;
    const files = {
      'app/app.ts': nestModule('A', root),
      'books.ts': nestModule('Books', `GraphQLJoinModule.forFeature({ ${RESOLVERS} })`),
    };
    expect(await problemsIn(files)).toEqual(['missing-join: author', IDD]);
    expect(await problemsIn(files, 'app')).toEqual(['missing-join: author']);
  });

  it('in a package of its own finds its app', async () => {
    const files = {
      'libs/package.json': '{ "name": "books", "main": "index.ts" }',
      'libs/index.ts': books,
      'app/package.json': '{}',
      'app/app.ts': nestModule(
        'A',
        `${rootWith('upstream.graphql')}, Books`,
        `import { Books } from 'books';`,
      ),
    };
    expect(await problemsIn(files, 'libs')).toEqual([IDD]);
  });
});

it("checks a class's @Join with the app whose resolver returns it", async () => {
  const libs = {
    'libs/index.ts': `export * from './book'; export * from './resolver';`,
    'libs/book.ts': `import { Join } from ${PACKAGE};
      @ObjectType() export class Book { @Join('Author', '${MISSPELT}') author }`,
    'libs/resolver.ts': `import { Book } from './book';
      @Resolver() export class Shelf { @Query(() => [Book]) books() {} }`,
  };
  const use = [from('{ Shelf }'), '], providers: [Shelf'];
  expect(await problemsIn({ ...twoApps(use), ...libs })).toEqual([IDD]);
  expect(await problemsIn({ ...twoApps([], use), ...libs })).toEqual([]);
});

it.each([
  [`export const FILE = 'own.graphql';`, 'FILE', `GraphQLJoinModule.forRoot({ schemaFile: FILE })`],
  [nestModule('Joins', rootWith('own.graphql')), 'Joins', 'Joins'],
])(
  "takes a library's relative schemaFile from the app's package: %s",
  async (library, name, root) => {
    const files = {
      'lib/package.json': '{}',
      'lib/index.ts': library,
      'app/package.json': '{}',
      'app/own.graphql': SDL,
      'app/app.ts': nestModule('A', `${root}, ${BOOKS}`, `import { ${name} } from '../lib';`),
    };
    expect(await problemsIn(files)).toEqual([IDD]);
  },
);

it("does not check an app that has no schemaFile against another app's", async () => {
  const b = nestModule('B', SELLERS.replace('forFeature', 'forRoot'));
  expect(await problemsIn({ ...twoApps([]), 'apps/b/app.ts': b })).toEqual([
    'no-schema: GraphQLJoinModule.forRoot',
  ]);
});

describe('built files', () => {
  const files = {
    'src/app.ts': nestModule('A', rootWith('upstream.graphql')),
    'src/books.ts': BOOKS,
  };

  it.each([
    [{ 'dist/src/books.js': BOOKS }],
    [{ 'out/books.js': BOOKS, 'tsconfig.json': '{ "compilerOptions": { "outDir": "out" } }' }],
    [{ 'src/books.js': BOOKS }],
    [{ 'lib/books.cjs': `${BOOKS}\n//# sourceMappingURL=books.cjs.map` }],
  ])('are no second copy of the joins: %j', async (built) => {
    expect(await problemsIn({ ...files, ...built })).toEqual([IDD]);
  });

  it('are checked when nothing else is asked for', async () => {
    const built = { 'dist/app.js': `${rootWith('upstream.graphql')}; ${BOOKS}` };
    expect(await problemsIn({ ...files, ...built }, 'dist')).toEqual([IDD]);
  });
});

describe('a graphql-config that names the served schema', () => {
  const served = (join: string, options = '', sdl = SDL) => ({
    '.graphqlrc.yml': `schema: ['served.graphql', '*.gql']`,
    'served.graphql': `${sdl} enum Order { ASC } extend type Book { author(order: Order! = ASC): Author }`,
    'joins.gql': 'enum Order { ASC } extend type Book { author: Author }',
    'app.ts': `GraphQLJoinModule.forRoot({ ${options}
      typeDefs: readFileSync('joins.gql', 'utf8'), resolvers: { Book: { author: '${join}' } } });`,
  });

  it('gives no false error, and still the true ones', async () => {
    expect(await problemsIn(served(AUTHOR))).toEqual([]);
    expect(await problemsIn(served(MISSPELT))).toEqual([IDD]);
  });

  it('gives hints for what is hidden', async () => {
    const files = served(
      AUTHOR,
      `hide: ['Query.getAuthors'],`,
      SDL.replace('getAuthors(', 'other('),
    );
    expect(await problemsIn(files)).toEqual([
      'not-checked: Query.getAuthors',
      'not-checked: getAuthors',
    ]);
  });
});
