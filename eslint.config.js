import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const tests = ['**/*.spec.ts', '**/test/**'];

// Each layer may import only the layers after it.
const layers = ['nest', 'schema', 'upstreams', 'engine', 'language'];

const forbidImports = (files, patterns) => ({
  files,
  ignores: tests,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = layers.slice(1).map((layer, index) =>
  forbidImports(
    [`libs/graphql-join/src/${layer}/**`],
    [
      {
        regex: `^@nestjs/|/tools/|^(\\.\\./)+(${layers.slice(0, index + 1).join('|')})/`,
        message: `Imports run one way: ${layers.join(' → ')}.`,
      },
      ...(layer === 'language'
        ? [{ regex: '^(?!\\.|graphql(/|$))', message: 'The language imports only graphql.' }]
        : []),
    ],
  ),
);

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
  { files: tests, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  layerRules,
  forbidImports(
    ['tools/language-server/**'],
    [
      {
        regex: 'graphql-join/src/(nest|schema|upstreams)/',
        message: 'The tools use only the language and the planner.',
      },
    ],
  ),
);
