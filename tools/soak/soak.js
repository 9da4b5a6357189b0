// Sends requests through a gateway while one of its upstreams is killed, restarted and slowed.
// Usage: node tools/soak/soak.js [--requests 50000] [--texts same|different]
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { post } from './client.js';
import { author, book, booksBy, range } from './library.js';
import { startGateway, startService } from './processes.js';

const CLIENTS = 32;
const ROUNDS = 10;
/** Apollo's cache of parsed queries takes this many of the rounds to fill, at 50,000 requests. */
const WARM_UP_ROUNDS = 4;
const ALLOWED_GROWTH_MIB = 5;
const TIMEOUT_MS = 1_000;
const LONGEST_RUN_MS = 30 * 60_000;
const CODES = ['UPSTREAM_UNAVAILABLE', 'UPSTREAM_TIMEOUT', 'UPSTREAM_BAD_RESPONSE'];

const { values: options } = parseArgs({
  options: { requests: { type: 'string', default: '50000' }, texts: { type: 'string' } },
});
const requests = Number(options.requests);
const kinds = ['same', 'different'].filter((kind) => kind === (options.texts ?? kind));
if (!(requests > 0 && requests % 1_000 === 0) || kinds.length === 0) {
  console.error('--requests must be a multiple of 1000, and --texts "same" or "different".');
  process.exit(2);
}

/** Request number `n`: its user and its rows are its own, and so may its text be. */
function question(n, texts) {
  const alias = texts === 'different' ? `name${n}` : 'name';
  const user = `user ${n}`;
  const query = `query ($start: Int!) {
    books(count: 3, start: $start) { title author { ${alias}: name seenBy books { title } } }
  }`;
  const books = range(3, n).map((id) => {
    const { title, authorId } = book(id);
    const written = booksBy(authorId).map((other) => ({ title: other.title }));
    return { title, author: { [alias]: author(authorId).name, seenBy: user, books: written } };
  });
  return { user, body: { query, variables: { start: n } }, books };
}

/** A reply is right, except that an author is null wherever there is a coded error. */
function judge({ data, errors = [] }, books) {
  for (const { path, extensions } of errors) {
    assert.ok(CODES.includes(extensions?.code), `An error has no code: ${JSON.stringify(errors)}`);
    assert.deepEqual(path, ['books', path[1], 'author']);
    books[path[1]].author = null;
  }
  assert.deepEqual(data, { books });
  return errors[0]?.extensions.code ?? 'right';
}

async function soak(texts) {
  const books = await startService('books');
  let authors = await startService('authors');
  const gateway = await startGateway({
    books: { url: books.url },
    authors: { url: authors.url, forwardHeaders: ['x-user'], timeoutMs: TIMEOUT_MS },
  });
  const outcomes = { right: 0 };
  let sent = 0;

  async function sendOne(patienceMs) {
    const { user, body, books: expected } = question(sent++, texts);
    const signal = patienceMs && AbortSignal.timeout(patienceMs);
    try {
      return judge(await post(gateway, body, { user, signal }), expected);
    } catch (error) {
      if (signal && error === signal.reason) return 'client left';
      throw error;
    }
  }

  /** Sends a share of a round's requests, and gives the share of them that came out right. */
  async function send(percent, { patienceMs, midway } = {}) {
    const count = (requests / ROUNDS / 100) * percent;
    const end = sent + count;
    const rightBefore = outcomes.right;
    const client = async () => {
      while (sent < end) {
        const event = end - sent === Math.ceil(count / 2) ? midway?.() : undefined;
        const [outcome] = await Promise.all([sendOne(patienceMs), event]);
        outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
      }
    };
    await Promise.all(range(CLIENTS).map(client));
    return (outcomes.right - rightBefore) / count;
  }

  const heaps = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await send(8, { midway: () => authors.kill() });
    await send(4, { midway: async () => (authors = await startService('authors', authors.port)) });
    await authors.ask('behave', { delayMs: 2 * TIMEOUT_MS });
    await send(2);
    await send(2, { patienceMs: TIMEOUT_MS / 4 });
    await authors.ask('behave');
    // Not all, since a busy machine can stall for longer than the short timeout.
    assert.ok((await send(84)) > 0.9, 'The gateway did not recover.');
    heaps.push((await gateway.ask('memory')).heapMiB);
    console.log(`${texts} texts: ${sent} requests, heap ${heaps.at(-1).toFixed(1)} MiB`);
  }
  await Promise.all([gateway, books, authors].map((child) => child.kill()));

  const [warm, ...later] = heaps.slice(WARM_UP_ROUNDS - 1);
  const growth = Math.max(...later) - warm;
  console.log(`${texts} texts: heap growth after warm-up ${growth.toFixed(1)} MiB`, outcomes);
  assert.ok(outcomes.UPSTREAM_UNAVAILABLE && outcomes.UPSTREAM_TIMEOUT, 'No fault was felt.');
  assert.ok(growth < ALLOWED_GROWTH_MIB, 'The heap grows, or the run is too short to warm up.');
}

setTimeout(() => assert.fail('The soak takes too long.'), LONGEST_RUN_MS).unref();
for (const texts of kinds) await soak(texts);
