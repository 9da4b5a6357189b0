import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import noImportCycles from './scripts/no-import-cycles.js';

const tests = ['**/*.spec.ts', '**/test/**'];

// Each layer may import only the layers after it, and so may each room of the engine.
const layers = ['nest', 'schema', 'upstreams', 'engine', 'language'];
const rooms = ['resolvers', 'execution', 'fetch', 'match', 'plan', 'values'];

const publicGraphQL = {
  regex: '^graphql/',
  message: 'Import only the public entry of graphql, so that a bundle has one copy.',
};

const forbidImports = (files, patterns) => ({
  files: [files],
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns: [publicGraphQL, ...patterns] }] },
});

const oneWay = (order, folder) => ({
  regex: `^(\\.\\./)+(${order.slice(0, order.indexOf(folder)).join('|')})/`,
  message: `Imports run one way: ${order.join(' → ')}.`,
});

const source = 'libs/graphql-join/src';
const noFramework = { regex: '^@nestjs/|/tools/', message: 'Only nest/ knows of Nest.' };
const onlyGraphQL = {
  regex: '^(?!\\.|graphql$)',
  message: 'The language imports only graphql.',
};
const noIo = {
  regex: '^(?!\\.|graphql$|@graphql-tools/utils$|node:util$)',
  message: 'Planning and matching do no I/O.',
};

const layerRules = layers
  .slice(1)
  .map((layer) =>
    forbidImports(`${source}/${layer}/**`, [
      noFramework,
      oneWay(layers, layer),
      ...(layer === 'language' ? [onlyGraphQL] : []),
    ]),
  );

const roomRules = rooms
  .slice(1)
  .map((room) =>
    forbidImports(`${source}/engine/${room}/**`, [
      noFramework,
      oneWay(layers, 'engine'),
      oneWay(rooms, room),
      ...(rooms.indexOf(room) > rooms.indexOf('fetch') ? [noIo] : []),
    ]),
  );

const throughDoors = {
  regex: 'graphql-join/src/',
  message: 'The tools import the library by its @graphql-join/ aliases.',
};

export default defineConfig(
  { ignores: ['**/dist', '**/build', '**/coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['apps/**/*.ts', 'libs/**/*.ts', 'tools/{cli,language-server}/**/*.ts'],
    ignores: tests,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.ts'],
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: { 'local/no-import-cycles': 'error' },
  },
  { files: tests, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  forbidImports(`${source}/nest/**`, []),
  layerRules,
  roomRules,
  forbidImports('tools/cli/**', [throughDoors]),
  forbidImports('tools/language-server/**', [
    throughDoors,
    { regex: '/cli/', message: 'The CLI uses the language server, and not the other way round.' },
  ]),
);
