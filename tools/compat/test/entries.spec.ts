import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { describe, expect, it } from '@jest/globals';
import { build } from 'esbuild';

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Every file and package that an entry can load, at once or later. */
async function reachableFrom(entry: string) {
  const { metafile } = await build({
    entryPoints: [`libs/graphql-join/src/${entry}.ts`],
    bundle: true,
    packages: 'external',
    platform: 'node',
    metafile: true,
    write: false,
  });
  const packages = Object.values(metafile.inputs)
    .flatMap(({ imports }) => imports)
    .filter(({ external, path }) => external && !isBuiltin(path) && !/^[.<]/.test(path))
    .map(({ path }) => path.split('/', path.startsWith('@') ? 2 : 1).join('/'));
  return { files: Object.keys(metafile.inputs), packages: [...new Set(packages)] };
}

describe.each(['index', 'core'])('the %s entry', (entry) => {
  it('loads no editor tooling, nor any other file from outside the library', async () => {
    const { files, packages } = await reachableFrom(entry);
    expect(files.filter((file) => !file.startsWith('libs/graphql-join/src/'))).toEqual([]);
    expect(packages.filter((name) => /^(typescript|vscode-)/.test(name))).toEqual([]);
  });

  it('loads only packages that an install brings', async () => {
    const { packages } = await reachableFrom(entry);
    expect(packages).toContain('graphql');
    expect(packages.filter((name) => !dependencies[name] && !peerDependencies[name])).toEqual([]);
  });
});

it('loads no Nest from /core', async () => {
  const { files, packages } = await reachableFrom('core');
  expect(files.filter((file) => file.includes('/nest/'))).toEqual([]);
  expect(packages.filter((name) => peerDependencies[name])).toEqual(['graphql']);
});
