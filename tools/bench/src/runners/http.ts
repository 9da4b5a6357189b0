import { Pool } from 'undici';
import type { GatewaySetup } from '../serve-gateway.js';
import { requestFor, type QueryName } from '../workload/queries.js';
import { checkAnswer } from './check-answer.js';
import type { Child } from './child.js';
import type { Arena, Runner, Start } from './runner.js';

/** Enough to keep a gateway busy while it waits for the upstream. */
const CONNECTIONS: Record<QueryName, number> = { small: 16, wide: 4, deep: 4 };

interface Gateway {
  readonly origin: string;
  /** The milliseconds that it has used so far. */
  cpuTime(): Promise<number>;
  /** The calls that the upstream has had so far. */
  upstreamCalls(): Promise<number>;
}

async function startUpstream(arena: Arena): Promise<{ server: Child; origin: string }> {
  const server = arena.spawn('build/bench/upstream.js');
  return { server, origin: await server.ask<string>({}) };
}

/** A gateway in its own process, under load from this one. */
export function served(script: string, variant?: GatewaySetup['variant']): Start {
  return async (arena) => {
    const upstream = await arena.shared(startUpstream);
    const setup: GatewaySetup = { upstream: upstream.origin, variant };
    const child = arena.spawn(script);
    const gateway: Gateway = {
      origin: await child.ask<string>({ setup }),
      cpuTime: () => child.ask<number>({}),
      upstreamCalls: () => upstream.server.ask<number>({}),
    };
    return (query) => loadRunner(gateway, query);
  };
}

function loadRunner({ origin, cpuTime, upstreamCalls }: Gateway, query: QueryName): Runner {
  const pool = new Pool(origin, { headersTimeout: 60_000, bodyTimeout: 60_000 });
  const request = {
    method: 'POST',
    path: '/graphql',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(requestFor(query)),
  };
  let checkedLength: number;
  let callsAlone: number;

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
      const callsBefore = await upstreamCalls();
      const json = await (await pool.request(request)).body.text();
      await checkAnswer(json, query);
      callsAlone = (await upstreamCalls()) - callsBefore;
      checkedLength = Buffer.byteLength(json);
    },
    async sample(duration) {
      const callsBefore = await upstreamCalls();
      const cpuBefore = await cpuTime();
      const start = performance.now();
      const connections = Array.from({ length: CONNECTIONS[query] }, () =>
        sendUntil(start + duration),
      );
      const latencies = (await Promise.all(connections)).flat();
      const perSecond = (latencies.length * 1000) / (performance.now() - start);
      const cpu = ((await cpuTime()) - cpuBefore) / latencies.length;
      // The load repeats one request, so a gateway that shared calls would skip most of the work.
      const calls = ((await upstreamCalls()) - callsBefore) / latencies.length;
      if (calls < callsAlone) {
        throw new Error(
          `makes ${callsAlone} calls for one request, but ${calls.toFixed(2)} under load`,
        );
      }
      return { perSecond, cpu, latencies };
    },
  };
}
