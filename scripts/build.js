// Usage: node scripts/build.js [TARGET...]. With no target, it builds the published package.
// Types are left to `npm run typecheck`, which keeps `npm start` and installs quick.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

async function node(...args) {
  const [code] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'exit');
  if (code !== 0) throw new Error(`Failed: node ${args.join(' ')}`);
}

/** Compiles aside and swaps the result in, so that `outDir` is never stale or half-written. */
async function compile(project, outDir, { type } = {}) {
  mkdirSync('build', { recursive: true });
  const staging = mkdtempSync('build/staging-');
  const fresh = join(staging, 'fresh');
  try {
    await node('node_modules/typescript/bin/tsc', '-p', project, '--noCheck', '--outDir', fresh);
    if (type) writeFileSync(join(fresh, 'package.json'), `${JSON.stringify({ type })}\n`);
    mkdirSync(dirname(outDir), { recursive: true });
    if (existsSync(outDir)) renameSync(outDir, join(staging, 'stale'));
    renameSync(fresh, outDir);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

const targets = {
  esm: () => compile('libs/graphql-join/tsconfig.lib.json', 'dist/esm'),
  cjs: () => compile('libs/graphql-join/tsconfig.cjs.json', 'dist/cjs', { type: 'commonjs' }),
  cli: () => node('tools/cli/build.js'),
  gateway: () => compile('apps/gateway/tsconfig.app.json', 'build/gateway'),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ['esm', 'cjs', 'cli'];
const unknown = names.find((name) => !Object.hasOwn(targets, name));
if (unknown) {
  console.error(`Unknown target "${unknown}". Choose from: ${Object.keys(targets).join(', ')}.`);
  process.exit(2);
}

for (const result of await Promise.allSettled(names.map((name) => targets[name]()))) {
  if (result.status === 'rejected') {
    console.error(result.reason.message);
    process.exitCode = 1;
  }
}
