// Times the real server over stdio, on GitHub's schema with 200 joins in one file.
// Usage: node tools/language-server/benchmark.js
import { execFileSync, spawn } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSchema } from 'graphql';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

const JOIN_COUNT = 200;
const ROUNDS = 5;
const TARGETS = { 'first diagnostics (ms)': 2000, 'edit, p95 (ms)': 50, 'peak memory (MB)': 300 };

const FORMS = [
  ['related: [Repository!]!', 'nodes(ids: $id) { ... on Repository { id } }'],
  ['related(n: Int! = 5): [Issue!]!', 'nodes(ids: $id) @slice(limit: $n) { ... on Issue { id } }'],
  ['related: User', 'nodes(ids: $own) @let(own: "id") @batch(maxSize: 100) { own: id }'],
  [
    'related: [SecurityAdvisory!]!',
    'securityAdvisories(first: 100, orderBy: { field: UPDATED_AT, direction: DESC }) { edges { node { id } } }',
  ],
];

function sourceFor(schema) {
  const joins = schema
    .getPossibleTypes(schema.getType('Node'))
    .slice(0, JOIN_COUNT)
    .map(({ name }, index) => [name, ...FORMS[index % FORMS.length]]);
  if (joins.length < JOIN_COUNT) throw new Error('The schema has too few types.');
  return `import { GraphQLJoinModule } from 'nestjs-graphql-join';
GraphQLJoinModule.forRoot({
  schemaFile: 'github.graphql',
  typeDefs: \`
${joins.map(([type, field]) => `    extend type ${type} { ${field} }`).join('\n')}
  \`,
  resolvers: {
${joins.map(([type, , query]) => `    ${type}: { related: \`${query}\` },`).join('\n')}
  },
});`;
}

async function measure(cli, uri, source) {
  const startedAt = performance.now();
  const reportPeak = `process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;
  const args = ['--import', `data:text/javascript,${reportPeak}`, cli, 'lsp', '--stdio'];
  const server = spawn(process.execPath, args);
  const peakKibibytes = readAll(server.stderr);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  const diagnosticsAfter = (method, params) =>
    new Promise((resolve) => {
      connection.onNotification('textDocument/publishDiagnostics', (p) => resolve(p.diagnostics));
      connection.sendNotification(`textDocument/${method}`, params);
    });

  await connection.sendRequest('initialize', { processId: process.pid, capabilities: {} });
  let diagnostics = await diagnosticsAfter('didOpen', {
    textDocument: { uri, languageId: 'typescript', version: 0, text: source },
  });
  const first = performance.now() - startedAt;
  if (diagnostics.length > 0) throw new Error(`Expected none: ${JSON.stringify(diagnostics[0])}`);

  // Deletes a join of each form, and a field's type, and types each again a character at a time.
  const document = TextDocument.create(uri, 'typescript', 0, source);
  const edits = [];
  for (const text of [...FORMS.map(([, query]) => query), 'SecurityAdvisory!']) {
    const offset = source.lastIndexOf(text);
    const keystrokes = [...text].map((key, index) => [offset + index, offset + index, key]);
    for (const [from, to, key] of [[offset, offset + text.length, ''], ...keystrokes]) {
      const range = { start: document.positionAt(from), end: document.positionAt(to) };
      const editedAt = performance.now();
      diagnostics = await diagnosticsAfter('didChange', {
        textDocument: { uri, version: edits.length + 1 },
        contentChanges: [{ range, text: key }],
      });
      edits.push(performance.now() - editedAt);
      if (key === '' && diagnostics.length === 0) throw new Error('A mistake went unreported.');
    }
    if (diagnostics.length > 0) throw new Error('A mended join is still reported.');
  }

  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  const peak = (Number(await peakKibibytes) * 1024) / 1e6;
  connection.dispose();
  return {
    edits: edits.length,
    'first diagnostics (ms)': Math.round(first),
    'edit, median (ms)': Math.round(percentile(edits, 0.5)),
    'edit, p95 (ms)': Math.round(percentile(edits, 0.95)),
    'peak memory (MB)': Math.round(peak),
  };
}

function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

const folder = mkdtempSync(join(tmpdir(), 'graphql-join-benchmark-'));
try {
  const [cli, schemaPath] = [join(folder, 'cli.mjs'), join(folder, 'github.graphql')];
  execFileSync(process.execPath, [fileURLToPath(new URL('../cli/build.js', import.meta.url)), cli]);
  copyFileSync(
    new URL('schema.graphql', import.meta.resolve('@octokit/graphql-schema')),
    schemaPath,
  );
  writeFileSync(join(folder, 'package.json'), '{}');
  writeFileSync(join(folder, '.gitignore'), 'cli.mjs');
  const source = sourceFor(buildSchema(readFileSync(schemaPath, 'utf8'), { assumeValid: true }));

  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push(await measure(cli, pathToFileURL(join(folder, 'joins.ts')).href, source));
  }
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, load ${loadavg()[0]}`,
  );
  console.table(rounds);
  for (const [name, target] of Object.entries(TARGETS)) {
    const median = percentile(
      rounds.map((round) => round[name]),
      0.5,
    );
    console.log(`${name}: median ${median}, target under ${target}`);
    if (median >= target) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
