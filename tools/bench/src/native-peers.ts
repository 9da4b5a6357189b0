import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isIsolated } from './isolation.js';
import { fromRoot } from './paths.js';

export const GRAFBASE_PACKAGE = '@grafbase/cli-x86_64-unknown-linux-musl';

export const grafbaseBinary = (): string =>
  fromRoot(`tools/bench/node_modules/${GRAFBASE_PACKAGE}/grafbase`);

export function whyNoGrafbase(): string | undefined {
  if (!existsSync(grafbaseBinary())) return 'its binary, which is for Linux x64, is not installed';
  if (!isIsolated()) return 'it only runs without a network, which takes `unshare -n` and `ip`';
  return undefined;
}

export function whyNoHivePlanner(): string | undefined {
  try {
    createRequire(fromRoot('tools/bench/package.json'))('@graphql-hive/router-query-planner');
    return undefined;
  } catch {
    return 'its native addon does not load on this machine';
  }
}
