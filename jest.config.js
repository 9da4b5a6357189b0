// The folder of another version of graphql, for every package to use in place of the installed one.
const { GRAPHQL_FOLDER } = process.env;
const otherGraphQL = GRAPHQL_FOLDER && {
  '^graphql$': `${GRAPHQL_FOLDER}/index.js`,
  '^graphql/(.+)$': `${GRAPHQL_FOLDER}/$1`,
};

export default {
  testEnvironment: 'node',
  testMatch: ['<rootDir>/{apps,libs,tools}/**/*.spec.ts'],
  // These start processes or many servers, or wait for timeouts. `npm run test:e2e` runs them.
  testPathIgnorePatterns: ['/node_modules/', '\\.e2e\\.spec\\.ts$'],
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/build', '/fixtures/'],
  // The default leaves one core idle, which on two cores is half of them.
  maxWorkers: '100%',
  // Node 20 never frees the ES modules of a finished spec, so a worker ends with over 1 GB, and
  // releasing that can take more than Jest's default of 500 ms. A leaked handle is still reported.
  workerGracefulExitTimeout: 5_000,
  testTimeout: 30_000,
  extensionsToTreatAsEsm: ['.ts'],
  moduleNameMapper: {
    ...otherGraphQL,
    '^nestjs-graphql-join$': '<rootDir>/libs/graphql-join/src/index.ts',
    '^nestjs-graphql-join/core$': '<rootDir>/libs/graphql-join/src/core.ts',
    '^@graphql-join/(\\w+)$': '<rootDir>/libs/graphql-join/src/$1/index.ts',
    '^(\\.{1,2}/.*)\\.js$': '$1',
  },
  transform: {
    '\\.ts$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          parser: { syntax: 'typescript', decorators: true },
          transform: {
            legacyDecorator: true,
            decoratorMetadata: true,
            useDefineForClassFields: false,
          },
        },
      },
    ],
  },
};
