import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

// As in a user's shell: no settings or binaries from the `npm run` that started these checks.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name)),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** A temporary folder outside the checkout, holding the named fixtures. */
export function scratch(...fixtures) {
  const folder = mkdtempSync(join(tmpdir(), 'graphql-join-'));
  folders.push(folder);
  for (const name of fixtures) {
    cpSync(join(import.meta.dirname, 'fixtures', name), folder, { recursive: true });
  }
  return folder;
}

export function attempt(cwd, command, ...args) {
  return spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 15 * 60_000 });
}

/** Runs a command that must succeed, and returns its standard output. */
export function run(cwd, command, ...args) {
  const { status, error, stdout, stderr } = attempt(cwd, command, ...args);
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${error ?? stdout + stderr}`);
  return stdout;
}

export function install(cwd, ...packages) {
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
}

export function tool(name) {
  return join(import.meta.dirname, 'node_modules/.bin', name);
}

/** Packs the build that is in `dist/`. */
export function pack() {
  const folder = scratch();
  const args = ['pack', '--ignore-scripts', '--json', '--pack-destination', folder];
  const [{ filename, files }] = JSON.parse(run(ROOT, 'npm', ...args));
  return { tarball: join(folder, filename), paths: files.map(({ path }) => path) };
}

/** Runs the sample until the test ends, and returns the URL that it prints. */
export function startGateway(test, cwd, command, ...args) {
  const child = spawn(command, args, {
    cwd,
    env: { ...env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
    detached: true,
  });
  const closed = once(child, 'close');
  test.after(() => {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGINT');
    return closed;
  });

  return new Promise((resolve, reject) => {
    let output = '';
    child.stdout.on('data', (chunk) => {
      output += chunk;
      const [url] = /(?<=Ready at )\S+?\/graphql/.exec(output) ?? [];
      if (url) resolve(url);
    });
    closed.then(() => reject(new Error(`The gateway ended early:\n${output}`)), reject);
  });
}
