// Like apps.check.js, these apps have no lock file.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { install, pack, run, scratch } from './scratch.js';

const VERSIONS = [
  { nest: 11, graphql: 13, type: 'commonjs' },
  { nest: 12, graphql: 14, type: 'module' },
];
const WITH_NEST = ['common', 'core', 'platform-express', 'testing', 'passport', 'jwt', 'terminus'];
const OTHERS = `@nestjs/throttler@6 @apollo/server@5 @as-integrations/express5 graphql@16 passport
  passport-jwt reflect-metadata rxjs ts-morph typescript@5 @types/node@20 @types/passport-jwt`;

const { tarball } = pack();

for (const { nest, graphql, type } of VERSIONS) {
  test(`guards, middleware and directives on Nest ${nest}`, async (t) => {
    const app = scratch('rules');
    writeFileSync(join(app, 'package.json'), JSON.stringify({ private: true, type }));
    install(
      app,
      tarball,
      ...WITH_NEST.map((name) => `@nestjs/${name}@${nest}`),
      ...['graphql', 'apollo'].map((name) => `@nestjs/${name}@${graphql}`),
      ...OTHERS.split(/\s+/),
    );

    await t.test('hold code-first and schema-first', () => {
      run(app, 'node_modules/.bin/tsc');
      assert.deepEqual(run(app, 'node', 'dist/main.js').trim().split('\n'), [
        'code-first passed',
        'schema-first passed',
      ]);
    });

    await t.test('a resolver compiles against the definitions that the app generated', () => {
      const options = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
      run(app, 'node_modules/.bin/tsc', ...options, 'uses-definitions.ts');
    });
  });
}
