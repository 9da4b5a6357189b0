// One upstream, in a process of its own, which misbehaves on command.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable, pipeline } from 'node:stream';
import { json } from 'node:stream/consumers';
import { createGzip } from 'node:zlib';
import { execute, parse } from 'graphql';
import { schemas } from './library.js';
import { readSettings, reportReady } from './processes.js';

const { name, port } = readSettings();
const newCounts = () => ({ calls: 0, mostAtOnce: 0, mostKeys: 0 });
let counts = newCounts();
let open = 0;
let conduct = { reply: 'answer', delayMs: 0 };

function* endlessJson() {
  yield '{"data":{"rows":[';
  const rows = '{"id":1},'.repeat(100_000);
  for (;;) yield rows;
}

function* gibibyteOfJson() {
  const mebibyte = Buffer.alloc(2 ** 20, ' ');
  for (let count = 0; count < 1024; count++) yield mebibyte;
  yield '{"data":{}}';
}

const replies = {
  answer(response, { query, variables }, user) {
    const result = execute({
      schema: schemas[name],
      document: parse(query),
      variableValues: variables,
      contextValue: { user },
    });
    response.end(JSON.stringify(result));
  },
  never: () => undefined,
  busy: (response) => response.writeHead(503).end(),
  endless: (response) => pipeline(Readable.from(endlessJson()), response, () => undefined),
  smallRows: (response) => response.end(`{"data":{"rows":[${'{"id":1},'.repeat(12_000_000)}{}]}}`),
  gzipBomb(response) {
    response.setHeader('content-encoding', 'gzip');
    pipeline(Readable.from(gibibyteOfJson()), createGzip({ level: 1 }), response, () => undefined);
  },
};

const server = createServer(async (request, response) => {
  counts.calls++;
  counts.mostAtOnce = Math.max(counts.mostAtOnce, ++open);
  response.on('close', () => open--).setHeader('content-type', 'application/json');
  const body = await json(request).catch(() => undefined);
  if (!body) return;
  counts.mostKeys = Math.max(counts.mostKeys, Object.values(body.variables ?? {}).flat().length);

  const { reply, delayMs } = conduct;
  const send = () => replies[reply](response, body, request.headers['x-user']);
  if (delayMs) setTimeout(send, Math.random() * delayMs);
  else send();
});
await once(server.listen(port, '127.0.0.1'), 'listening');

reportReady(server, {
  /** Each reply then comes after a random time of up to `delayMs`. */
  behave({ reply = 'answer', delayMs = 0 } = {}) {
    conduct = { reply, delayMs };
  },
  takeCounts() {
    const taken = counts;
    counts = newCounts();
    return taken;
  },
});
