import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { runCli } from '../../../cli/test/support/cli.js';
import type { Editor } from './editor.js';
import { AUTHOR, type ProjectFiles, SDL } from './project.js';
import { IDD, PACKAGE, SELLER, SHOP_SDL, featureWith } from './sources.js';

/** Two apps with different schemas. Each imports a library of its own, and both import `shared`. */
export interface Monorepo {
  readonly folder: string;
  /** The modules' files. */
  readonly modules: Record<'store' | 'market' | 'books' | 'sellers' | 'shared', string>;
}

const TAGS = 'type Tag { id: ID!  parentId: ID } extend type Query { tags(ids: [ID!]!): [Tag!]! }';
const PARENT = 'tags(ids: $parentId) { parentId: id }';

/** What goes into each module's `imports`, and the lines above it. */
export const wiringFor = (scope: string): Record<keyof Monorepo['modules'], [string, string]> => {
  const library = `import { GraphQLJoinModule } from ${PACKAGE};`;
  const app = (name: string, own: string, module: string): [string, string] => [
    `GraphQLJoinModule.forRoot({ schemaFile: 'apps/${name}/upstream.graphql' }), ${module}, SharedModule`,
    `${library}\nimport { ${module} } from '${scope}/${own}';\nimport { SharedModule } from '${scope}/shared';`,
  ];
  return {
    store: app('store', 'books', 'BooksModule'),
    market: app('market', 'sellers', 'SellersModule'),
    books: [
      featureWith('Book.author: Author', 'AUTHOR'),
      `${library}\nimport { AUTHOR } from '${scope}/shared';`,
    ],
    sellers: [featureWith('Product.seller: Seller', `'${SELLER}'`), library],
    shared: [
      featureWith('Tag.parent: Tag', `'${PARENT}'`),
      `${library}\nexport const AUTHOR = '${AUTHOR}';`,
    ],
  };
};

export const SCHEMA_FILES: ProjectFiles = {
  'apps/store/upstream.graphql': `${SDL} ${TAGS}`,
  'apps/market/upstream.graphql': `${SHOP_SDL} ${TAGS}`,
};

export function itWorksIn(monorepo: () => Monorepo, editor: Editor): void {
  const open = (name: keyof Monorepo['modules'], cursorAfter = '\0') => {
    const { folder, modules } = monorepo();
    const text = readFileSync(join(folder, modules[name]), 'utf8');
    return editor.open(folder, modules[name], text.replace(cursorAfter, `${cursorAfter}¦`));
  };

  it('checks each join with its own app, and skips none', async () => {
    expect(await runCli(monorepo().folder, ['check', '--strict'])).toEqual({
      status: 0,
      stdout: 'Checked 3 joins: no problems.\n',
      stderr: '',
    });
  });

  it("gives a library its app's schema", async () => {
    const tab = await open('sellers', '$seller');
    expect(await tab.problems()).toEqual([]);
    expect(await tab.definition()).toContain('apps/market/upstream.graphql');
  });

  it('underlines a join that another library imports through an alias', async () => {
    const tab = await open('shared');
    await tab.replace('authorId: id', 'authorId: idd');
    expect(await tab.problems()).toEqual([IDD]);
  });

  it('follows an import that is being typed into the wrong app', async () => {
    const [sellers, store] = [await open('sellers'), await open('store')];
    const scope = /'(@\w+)\/books'/.exec(store.text)![1];
    await store.replace('BooksModule, ', 'BooksModule, SellersModule, ');
    await store.replace('import', `import { SellersModule } from '${scope}/sellers';\nimport`);
    const [{ code, message }] = await sellers.diagnostics(({ length }) => length > 0);
    expect(code).toBe('unknown-type');
    expect(message).toContain(`In the app of ${monorepo().modules.store}`);
  });
}
