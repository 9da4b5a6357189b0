import { type ExecutionRequest, isAsyncIterable } from '@graphql-tools/utils';
import { parse } from 'graphql';
import { DEFAULT_LIMITS, type Limits } from '../../src/engine/settings.js';
import { connectToServer } from '../../src/upstreams/transport/server-connection.js';
import type { ServerOptions } from '../../src/upstreams/transport/server-options.js';
import { afterTest } from './servers.js';

/** A connection to the upstream "library", which closes when the test ends. */
export function connect(options: ServerOptions, limits: Partial<Limits> = {}) {
  const logged: string[] = [];
  const settings = {
    limits: { ...DEFAULT_LIMITS, ...limits },
    log: (message: string) => void logged.push(message),
  };
  const connection = connectToServer('library', options, settings);
  afterTest(() => connection.close());

  const call = async (query = '{ ok }', request: Partial<ExecutionRequest> = {}): Promise<any> =>
    connection.executor({ document: parse(query), ...request });
  const subscribe = async (query: string, request?: Partial<ExecutionRequest>) => {
    const outcome = await call(query, request);
    if (!isAsyncIterable<any>(outcome)) throw new Error(`No stream: ${JSON.stringify(outcome)}`);
    return outcome[Symbol.asyncIterator]();
  };
  return { ...connection, settings, logged, call, subscribe };
}

export function coded(code: string): Record<string, unknown> {
  return { extensions: { code: `UPSTREAM_${code}`, upstream: 'library' } };
}
