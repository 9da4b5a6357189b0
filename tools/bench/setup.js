// Installs what is missing, then builds the package and the benchmark.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';

const run = (command, cwd) => execSync(command, { cwd, stdio: 'inherit' });

run('node scripts/ensure-dependencies.js', '../..');
run('node scripts/build.js esm', '../..');

const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
// npm writes .package-lock.json last, so an interrupted install lacks it.
const needed = ['.package-lock.json', ...Object.keys(devDependencies)];
if (!needed.every((name) => existsSync(`node_modules/${name}`))) {
  console.log('Installing the other gateways (about 700 MB)…');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
}

const { build } = await import('esbuild');

// Where a bundle lies decides which node_modules it uses. The peers get this folder's and all else
// gets the root's, so that no process loads two copies of graphql.
for (const [outdir, entryPoints] of [
  ['../../build/bench', ['src/main.ts', 'src/processes/*.ts']],
  ['build', ['peers/*.ts']],
]) {
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints,
    outdir,
    entryNames: '[name]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'es2023',
    packages: 'external',
    // tsconfig.json's `paths` would pull the package into the bundle.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
  });
}
