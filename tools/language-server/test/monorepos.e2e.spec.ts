import { describe } from '@jest/globals';
import { Editor } from './support/editor.js';
import { type Monorepo, SCHEMA_FILES, itWorksIn, wiringFor } from './support/monorepo.js';
import { type ProjectFiles, writeProject } from './support/project.js';

const editor = new Editor();
const LIBRARIES = ['books', 'sellers', 'shared'];

const modules = {
  store: 'apps/store/src/app/app.module.ts',
  market: 'apps/market/src/app/app.module.ts',
  books: 'libs/books/src/lib/books.module.ts',
  sellers: 'libs/sellers/src/lib/sellers.module.ts',
  shared: 'libs/shared/src/lib/shared.module.ts',
};

/** Nx's layout. `linking` gives the files by which its projects find each other. */
function nxWorkspace(linking: ProjectFiles): Monorepo {
  const files: ProjectFiles = { ...SCHEMA_FILES, 'nx.json': '{}' };
  for (const [name, [imports, above]] of Object.entries(wiringFor('@acme'))) {
    const isLibrary = LIBRARIES.includes(name);
    const project = isLibrary ? `libs/${name}` : `apps/${name}`;
    const config = `tsconfig.${isLibrary ? 'lib' : 'app'}.json`;
    const className = isLibrary ? name[0].toUpperCase() + name.slice(1) : 'App';
    const source = `${above}\nimport { Module } from '@nestjs/common';
      @Module({ imports: [${imports}] }) export class ${className}Module {}`;
    Object.assign(files, {
      [modules[name as keyof typeof modules]]: source,
      [`dist/${project}/main.js`]: source,
      [`${project}/project.json`]: JSON.stringify({ name }),
      [`${project}/tsconfig.json`]: JSON.stringify({
        extends: '../../tsconfig.base.json',
        files: [],
        references: [{ path: `./${config}` }],
      }),
      [`${project}/${config}`]: JSON.stringify({
        extends: './tsconfig.json',
        compilerOptions: { outDir: '../../dist/out-tsc' },
      }),
      [`${project}/src/${isLibrary ? 'index' : 'main'}.ts`]: isLibrary
        ? `export * from './lib/${name}.module';`
        : `import { AppModule } from './app/app.module'; NestFactory.create(AppModule);`,
    });
  }
  return { folder: writeProject({ ...files, ...linking }), modules };
}

describe('an Nx workspace with path aliases', () => {
  const paths = Object.fromEntries(
    LIBRARIES.map((name) => [`@acme/${name}`, [`libs/${name}/src/index.ts`]]),
  );
  const monorepo = nxWorkspace({
    'package.json': '{}',
    'tsconfig.base.json': JSON.stringify({ compilerOptions: { baseUrl: '.', paths } }),
  });
  itWorksIn(() => monorepo, editor);
});

describe('an Nx workspace of packages', () => {
  const exports = { '.': { types: './dist/index.d.ts', default: './dist/index.js' } };
  const monorepo = nxWorkspace({
    'package.json': JSON.stringify({ workspaces: ['apps/*', 'libs/*'] }),
    'tsconfig.base.json': JSON.stringify({ compilerOptions: { module: 'nodenext' } }),
    'apps/store/package.json': '{}',
    'apps/market/package.json': '{}',
    ...Object.fromEntries(
      LIBRARIES.map((name) => [
        `libs/${name}/package.json`,
        JSON.stringify({ name: `@acme/${name}`, exports }),
      ]),
    ),
  });
  itWorksIn(() => monorepo, editor);
});
