import { Pool } from 'undici';
import type { GatewaySetup } from '../serve-gateway.js';
import { requestFor, type QueryName } from '../workload/queries.js';
import { checkAnswer } from './check-answer.js';
import type { Arena, Runner, Start } from './runner.js';

/** Enough to keep a gateway busy while it waits for the upstream. */
const CONNECTIONS: Record<QueryName, number> = { small: 16, wide: 4, deep: 4 };

const startUpstream = (arena: Arena): Promise<string> =>
  arena.spawn('build/bench/upstream.js').ask({});

/** A gateway in its own process, under load from this one. */
export function served(script: string, variant?: GatewaySetup['variant']): Start {
  return async (arena) => {
    const setup: GatewaySetup = { upstream: await arena.shared(startUpstream), variant };
    const gateway = arena.spawn(script);
    const origin = await gateway.ask<string>({ setup });
    return (query) => loadRunner(origin, query, () => gateway.ask<number>({}));
  };
}

function loadRunner(origin: string, query: QueryName, cpuTime: () => Promise<number>): Runner {
  const pool = new Pool(origin, { headersTimeout: 60_000, bodyTimeout: 60_000 });
  const request = {
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(requestFor(query)),
  };
  let checkedLength: number;

  /** One connection, which sends its next request when it has the last answer. */
  async function sendUntil(deadline: number): Promise<number[]> {
    const latencies: number[] = [];
    do {
      const start = performance.now();
      const { statusCode, body } = await pool.request(request);
      let length = 0;
      for await (const chunk of body) length += Buffer.byteLength(chunk);
      if (statusCode !== 200 || length !== checkedLength) {
        throw new Error(`answers differently under load (HTTP ${statusCode})`);
      }
      latencies.push(performance.now() - start);
    } while (performance.now() < deadline);
    return latencies;
  }

  return {
    async check() {
      const json = await (await pool.request(request)).body.text();
      await checkAnswer(json, query);
      checkedLength = Buffer.byteLength(json);
    },
    async sample(duration) {
      const cpuBefore = await cpuTime();
      const start = performance.now();
      const connections = Array.from({ length: CONNECTIONS[query] }, () =>
        sendUntil(start + duration),
      );
      const latencies = (await Promise.all(connections)).flat();
      const perSecond = (latencies.length * 1000) / (performance.now() - start);
      return { perSecond, cpu: ((await cpuTime()) - cpuBefore) / latencies.length, latencies };
    },
  };
}
