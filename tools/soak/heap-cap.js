// Passes each limit at its default, in a gateway whose heap is capped at 512 MB, and checks that
// the next request is served. Usage: node tools/soak/heap-cap.js
import assert from 'node:assert/strict';
import { post } from './client.js';
import { author, book, range } from './library.js';
import { startGateway, startService } from './processes.js';

const ONE_JOIN = '{ books(count: 1) { author { name } } }';

/** A query that goes to and fro between books and authors, `depth` joins deep. */
function cycle(count, [there, back], depth) {
  const path = range(depth).map((level) => `${level % 2 ? back : there} {`);
  return `{ books(count: ${count}) { ${path.join(' ')} id ${'}'.repeat(depth)} } }`;
}

const aliases = (count, field) =>
  range(count)
    .map((index) => `a${index}: ${field}`)
    .join(' ');

function expectAuthors({ data, errors }, count, field = 'author') {
  assert.equal(errors, undefined);
  const names = range(count).map((id) => ({ [field]: { name: author(book(id).authorId).name } }));
  assert.deepEqual(data.books, names);
}

function expectRefusal({ errors = [] }, code) {
  assert.deepEqual([...new Set(errors.map(({ extensions }) => extensions.code))], [code]);
  assert.ok(errors.length <= 10, `${errors.length} errors are more than a few.`);
  return `${errors.length} × ${code}`;
}

const withDrafts = (authors, field, each) =>
  `{ everyAuthor(count: ${authors}) { ${field}(each: ${each}) { id } } }`;

function expectSplit({ calls, mostKeys, mostAtOnce }, [fewest, most]) {
  assert.ok(mostKeys >= fewest && mostKeys <= most, `A call had ${mostKeys} keys.`);
  assert.ok(mostAtOnce <= 16, `${mostAtOnce} calls ran at once.`);
  return `${calls} calls of up to ${mostKeys} keys, ${mostAtOnce} at once`;
}

function failingBy(reply, code, calls) {
  return async ({ query, authors }) => {
    await authors.ask('behave', { reply });
    const outcome = expectRefusal(await query(ONE_JOIN), code);
    await authors.ask('behave');
    assert.equal((await authors.ask('takeCounts')).calls, calls);
    return outcome;
  };
}

const ANY_UPSTREAM = {
  async 'maxJoinDepth: 13 joins deep'({ query, books }) {
    const reply = await query(cycle(1, ['author', 'books'], 13));
    assert.equal((await books.ask('takeCounts')).calls, 0);
    return expectRefusal(reply, 'JOIN_LIMIT_EXCEEDED');
  },
  async 'maxRows: 250,000 joined objects of 10 fields'({ query }) {
    const { data, errors } = await query(
      `{ books(count: 5000) { editors { ${aliases(10, 'name')} } } }`,
    );
    assert.equal(errors, undefined);
    assert.equal(data.books.flatMap(({ editors }) => editors).length, 250_000);
    return 'served';
  },
  async 'maxRows: 250,050 joined objects'({ query }) {
    return expectRefusal(await query(cycle(5_001, ['editors'], 1)), 'JOIN_LIMIT_EXCEEDED');
  },
  async 'maxRows: 50 by 50, 10 joins deep'({ query }) {
    return expectRefusal(await query(cycle(50, ['editors', 'edited'], 10)), 'JOIN_LIMIT_EXCEEDED');
  },
  async 'maxRows: 20,000 parents with 200 rows each'({ query }) {
    return expectRefusal(await query(withDrafts(20_000, 'drafts', 200)), 'JOIN_LIMIT_EXCEEDED');
  },
  async 'maxRows: the same with @unbatched'({ query }) {
    const reply = await query(withDrafts(20_000, 'draftsOneByOne', 200));
    return expectRefusal(reply, 'JOIN_LIMIT_EXCEEDED');
  },
  async 'maxRows: the same with @slice(limit: 3)'({ query }) {
    const { data, errors } = await query(withDrafts(20_000, 'firstDrafts', 200));
    assert.equal(errors, undefined);
    const firstDrafts = range(3).map((id) => ({ id }));
    assert.deepEqual(data.everyAuthor, Array(20_000).fill({ firstDrafts }));
    return 'served';
  },
  async 'maxRows: 1,500,000 rows in one reply'({ query }) {
    return expectRefusal(await query(withDrafts(1_000, 'drafts', 1_500)), 'JOIN_LIMIT_EXCEEDED');
  },
  async 'fields: 300 aliases on 125,000 joined objects'({ query }) {
    const wide = `{ books(count: 50) { editors { edited { ${aliases(300, 'title')} } } } }`;
    return expectRefusal(await query(wide), 'JOIN_LIMIT_EXCEEDED');
  },
  async 'places: a million joins, by fragments'({ query }) {
    const fragments = range(6).map((level) => {
      const below = level < 5 ? `...F${level + 1}` : 'id';
      return `fragment F${level} on Book { ${aliases(10, `author { books { ${below} } }`)} }`;
    });
    const reply = await query(`{ books(count: 1) { ...F0 } } ${fragments.join(' ')}`);
    return expectRefusal(reply, 'JOIN_LIMIT_EXCEEDED');
  },
};

const REMOTE_UPSTREAM = {
  async 'maxBatchSize, maxConcurrency: 100,000 parents'({ query, authors }) {
    await authors.ask('behave', { delayMs: 200 });
    expectAuthors(await query('{ books(count: 100000) { author { name } } }'), 100_000);
    return expectSplit(await authors.ask('takeCounts'), [1_000, 1_000]);
  },
  async 'maxBatchSize, maxConcurrency: 50,000 @unbatched parents'({ query, authors }) {
    const reply = await query('{ books(count: 50000) { authorById { name } } }');
    expectAuthors(reply, 50_000, 'authorById');
    // So many look-ups fit the tokens that stock parsers take.
    return expectSplit(await authors.ask('takeCounts'), [400, 800]);
  },
  async 'held data: 40,000 joined objects with 200 of their own each'({ query }) {
    const reply = await query('{ books(count: 80000) { author { notes(count: 200) { id } } } }');
    return expectRefusal(reply, 'JOIN_LIMIT_EXCEEDED');
  },
  'one reply: 110 MB of small rows': failingBy('smallRows', 'UPSTREAM_BAD_RESPONSE', 1),
  'maxResponseBytes: an endless body': failingBy('endless', 'UPSTREAM_BAD_RESPONSE', 1),
  'maxResponseBytes: 1 GiB under gzip': failingBy('gzipBomb', 'UPSTREAM_BAD_RESPONSE', 1),
  'retries: always 503': failingBy('busy', 'UPSTREAM_UNAVAILABLE', 3),
  'timeoutMs: no reply': failingBy('never', 'UPSTREAM_TIMEOUT', 1),
  // Last, since retries that outlive a refusal would be counted in the next case.
  async 'errors: 100,000 failed joins'({ query, authors }) {
    await authors.ask('behave', { reply: 'busy' });
    const { errors } = await query(`{ books(count: 1000) { ${aliases(100, 'author { name }')} } }`);
    await authors.ask('behave');
    assert.equal(errors.length, 100_000);
    return 'served';
  },
  async 'errors: a million failed joins'({ query, authors }) {
    await authors.ask('behave', { reply: 'busy' });
    const reply = await query(`{ books(count: 10000) { ${aliases(100, 'author { name }')} } }`);
    await authors.ask('behave');
    return expectRefusal(reply, 'JOIN_LIMIT_EXCEEDED');
  },
};

async function show(title, check) {
  const start = performance.now();
  const outcome = await check().catch((cause) => {
    throw new Error(`Failed: ${title}`, { cause });
  });
  console.log(`${title} → ${outcome} (${Math.round(performance.now() - start)} ms)`);
}

async function runCases(kind, cases) {
  const [books, authors] = await Promise.all([startService('books'), startService('authors')]);
  const gateway = await startGateway(
    kind === 'remote' ? { books: { url: books.url }, authors: { url: authors.url } } : {},
  );
  const query = (text) => post(gateway, { query: text });
  for (const [title, check] of Object.entries(cases)) {
    await Promise.all([books.ask('takeCounts'), authors.ask('takeCounts')]);
    await show(`${kind}, ${title}`, () => check({ query, books, authors }));
    expectAuthors(await query(ONE_JOIN), 1);
  }
  const { heapMiB, peakRssMiB } = await gateway.ask('memory');
  console.log(
    `${kind}: heap ${heapMiB.toFixed(0)} MiB at the end, peak RSS ${peakRssMiB.toFixed(0)} MiB`,
  );
  assert.deepEqual(await gateway.ask('close'), [], 'Shutdown left a socket or a timer.');
  await Promise.all([gateway, books, authors].map((child) => child.kill()));
}

async function startAgainstBusyUpstream() {
  const authors = await startService('authors');
  await authors.ask('behave', { reply: 'busy' });
  await assert.rejects(startGateway({ authors: { url: authors.url } }), {
    message: /upstream "authors" within limits.startupTimeoutMs \(30000 ms\): HTTP 503/,
  });
  await authors.kill();
  return 'start-up fails with the cause';
}

await runCases('in-process', ANY_UPSTREAM);
await Promise.all([
  runCases('remote', { ...ANY_UPSTREAM, ...REMOTE_UPSTREAM }),
  show('remote, startupTimeoutMs: always 503', startAgainstBusyUpstream),
]);
