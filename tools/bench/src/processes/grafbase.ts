// Runs Grafbase's engine over the services as Federation subgraphs, and reads its CPU time.
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { listen } from '../listen.js';
import { grafbaseBinary, whyNoGrafbase } from '../native-peers.js';
import { serveGateway, type GatewaySetup } from '../serve-gateway.js';
import { SERVICE_SDL } from '../workload/services.js';

const TICKS_PER_SECOND = Number(execFileSync('getconf', ['CLK_TCK'], { encoding: 'utf8' }));

// The load repeats one request, so by default most of Grafbase's calls would be merged away.
const NO_SHARED_CALLS = '[traffic_shaping]\ninflight_deduplication = false\n';

const folder = mkdtempSync(join(tmpdir(), 'bench-grafbase-'));
let engine: ChildProcess | undefined;

process.on('exit', () => {
  engine?.kill('SIGKILL');
  rmSync(folder, { recursive: true, force: true });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

serveGateway(start, cpuTime);

async function start({ upstream }: GatewaySetup): Promise<string> {
  const obstacle = whyNoGrafbase();
  if (obstacle) throw new Error(obstacle);
  await configure(upstream);
  const origin = await freeOrigin();
  const args = ['dev', '-c', 'grafbase.toml', '--listen-address', new URL(origin).host];
  engine = spawn(grafbaseBinary(), args, { cwd: folder, env: { DO_NOT_TRACK: '1', HOME: folder } });
  let output = '';
  for (const stream of [engine.stdout, engine.stderr]) {
    stream?.on('data', (chunk) => (output = `${output}${chunk}`.slice(-2000)));
  }
  await once(engine, 'spawn');
  while (engine.exitCode === null && engine.signalCode === null) {
    const reply = await post(`${origin}/graphql`, '{ __typename }').catch(() => undefined);
    if (reply?.ok) return origin;
    await setTimeout(100);
  }
  throw new Error(`ended at start-up: ${output}`);
}

async function configure(upstream: string): Promise<void> {
  const sections = Object.keys(SERVICE_SDL).map(async (name) => {
    const url = `${upstream}/subgraph/${name}`;
    const { data } = JSON.parse(await (await post(url, '{ _service { sdl } }')).text());
    writeFileSync(join(folder, `${name}.graphql`), data._service.sdl);
    return `[subgraphs.${name}]\nurl = "${url}"\nschema_path = "${name}.graphql"\n`;
  });
  writeFileSync(
    join(folder, 'grafbase.toml'),
    [NO_SHARED_CALLS, ...(await Promise.all(sections))].join('\n'),
  );
}

async function freeOrigin(): Promise<string> {
  const server = createServer();
  const origin = await listen(server);
  await once(server.close(), 'close');
  return origin;
}

function post(url: string, query: string): Promise<Response> {
  const headers = { 'content-type': 'application/json' };
  return fetch(url, { method: 'POST', headers, body: JSON.stringify({ query }) });
}

/** `utime` and `stime` in proc_pid_stat(5), which cover all threads. */
function cpuTime(): number {
  const stat = readFileSync(`/proc/${engine?.pid}/stat`, 'utf8');
  const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12);
  return ((Number(user) + Number(system)) * 1000) / TICKS_PER_SECOND;
}
