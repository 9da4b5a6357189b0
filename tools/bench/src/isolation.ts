// Grafbase's CLI is a binary that may call its maker, so it only runs where it can reach nothing.
// The load and the upstreams must reach it, so the whole benchmark moves there.
import { spawn, spawnSync } from 'node:child_process';
import { readlinkSync } from 'node:fs';
import { networkInterfaces } from 'node:os';

/** Set for the isolated run, to the network namespace that it has left. */
export const OUTER_NETWORK = 'BENCH_OUTER_NETWORK';

const UNSHARE_ARGS = [
  '-n',
  ...(process.getuid?.() === 0 ? [] : ['--map-root-user']),
  ...['sh', '-c', 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', 'sh'],
];

const currentNetwork = (): string => readlinkSync('/proc/self/ns/net');

/** Whether this process is in the benchmark's own network namespace, with only loopback up. */
export function isIsolated(): boolean {
  const outer = process.env[OUTER_NETWORK];
  if (outer === undefined || outer === currentNetwork()) return false;
  return Object.values(networkInterfaces()).every((list) => list?.every((each) => each.internal));
}

export function canIsolate(): boolean {
  if (process.platform !== 'linux' || OUTER_NETWORK in process.env) return false;
  return spawnSync('unshare', [...UNSHARE_ARGS, 'true']).status === 0;
}

/** Runs this same command in a new network namespace, and gives its exit code. */
export function rerunIsolated(): Promise<number> {
  const command = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const child = spawn('unshare', [...UNSHARE_ARGS, ...command], {
    stdio: 'inherit',
    env: { ...process.env, [OUTER_NETWORK]: currentNetwork() },
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => child.once('exit', (code) => resolve(code ?? 1)));
}
