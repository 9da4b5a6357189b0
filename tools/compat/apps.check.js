// The apps have no lock file: they get what a user who installs today would get.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { bundle } from './bundle.js';
import { install, pack, run, scratch } from './scratch.js';

const SERVERS = ['Apollo on Express', 'Apollo on Fastify', 'Mercurius', 'Yoga'];
const APPS = [
  { name: 'Nest 11', fixture: 'nest11', format: 'CommonJS', hasJest: true },
  { name: 'Nest 12', fixture: 'nest12', format: 'ESM', hasJest: false },
];

const { tarball } = pack();

const nodes = [20, 22, 24].map((version) => {
  const folder = scratch();
  install(folder, '--prefix', folder, `node@${version}`);
  return { version, node: join(folder, 'node_modules/node/bin/node') };
});

for (const { name, fixture, format, hasJest } of APPS) {
  test(`${name} as ${format}`, async (t) => {
    const app = scratch('app', fixture);
    install(app, tarball);

    await t.test('has one copy of graphql and of each Nest package', () => {
      for (const peer of ['graphql', '@nestjs/common', '@nestjs/core', '@nestjs/graphql']) {
        assert.equal(JSON.parse(run(app, 'npm', 'query', `[name="${peer}"]`)).length, 1, peer);
      }
    });

    await t.test('compiles', () => {
      run(app, 'node_modules/.bin/tsc');
    });

    for (const { version, node } of nodes) {
      await t.test(`runs on Node ${version}: ${SERVERS.join(', ')}`, () => {
        assert.deepEqual(
          run(app, node, 'dist/main.js').trim().split('\n'),
          SERVERS.map((server) => `${server} passed as ${format} on Node ${version}`),
        );
      });

      if (!hasJest) continue;
      await t.test(`passes under its stock Jest on Node ${version}: Apollo on both`, () => {
        const report = JSON.parse(run(app, node, 'node_modules/jest/bin/jest.js', '--json'));
        assert.equal(report.numPassedTests, 2);
      });
    }

    await t.test('runs as one file, bundled with a preference for ES modules', async () => {
      const folder = scratch();
      const { file, inputs } = await bundle(join(app, 'dist/bundled.js'), folder, format);
      const copies = inputs.filter((path) => /\/graphql\/type\/definition\.m?js$/.test(path));
      assert.equal(copies.length, 1, copies.join());
      assert.equal(run(folder, 'node', file).trim(), 'passed');
    });

    await t.test('passes graphql-join check', () => {
      run(app, 'node_modules/.bin/graphql-join', 'check', 'src');
    });
  });
}
