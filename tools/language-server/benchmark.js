// Times the real server over stdio, on GitHub's schema with 200 joins: in one file, and spread
// over a monorepo of 5,000 source files. It exits with 1 if a target is missed.
// Usage: node tools/language-server/benchmark.js
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSchema } from 'graphql';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { FORMS, monorepo, oneFile } from './benchmark-projects.js';

const GITHUB = new URL('schema.graphql', import.meta.resolve('@octokit/graphql-schema'));
const ROUNDS = 5;
const START_TARGET = { 'first diagnostics (ms)': 2000 };
const TARGETS = { ...START_TARGET, 'edit, p95 (ms)': 50, 'peak memory (MB)': 300 };

async function measure(cli, uri, source) {
  const startedAt = performance.now();
  const reportUsage = `process.on('message', () => process.send(process.resourceUsage()))`;
  const args = ['--import', `data:text/javascript,${reportUsage}`, cli, 'lsp', '--stdio'];
  const server = spawn(process.execPath, args, { stdio: ['pipe', 'pipe', 'inherit', 'ipc'] });
  const usage = async () => {
    server.send('usage');
    const [{ userCPUTime, systemCPUTime, maxRSS }] = await once(server, 'message');
    return { cpuMs: (userCPUTime + systemCPUTime) / 1000, peakMb: (maxRSS * 1024) / 1e6 };
  };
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
  const atFirst = await usage();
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

  const atEnd = await usage();
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  await once(server, 'exit');
  connection.dispose();
  return {
    edits: edits.length,
    'first diagnostics (ms)': Math.round(first),
    'its CPU (ms)': Math.round(atFirst.cpuMs),
    'edit, median (ms)': Math.round(percentile(edits, 0.5)),
    'edit, p95 (ms)': Math.round(percentile(edits, 0.95)),
    'edit, mean CPU (ms)': Math.round((atEnd.cpuMs - atFirst.cpuMs) / edits.length),
    'peak memory (MB)': Math.round(atEnd.peakMb),
  };
}

function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

async function report(title, cli, folder, { edited, files }, targets) {
  for (const [name, text] of Object.entries({ ...files, 'package.json': '{}' })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  copyFileSync(GITHUB, join(folder, 'github.graphql'));
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push(await measure(cli, pathToFileURL(join(folder, edited)).href, files[edited]));
  }
  console.log(`\n${title}, load ${loadavg()[0]}`);
  console.table(rounds);
  for (const [name, target] of Object.entries(targets)) {
    const median = percentile(
      rounds.map((round) => round[name]),
      0.5,
    );
    console.log(`${name}: median ${median}, target under ${target}`);
    if (median >= target) process.exitCode = 1;
  }
}

const folder = mkdtempSync(join(tmpdir(), 'graphql-join-benchmark-'));
try {
  const cli = join(folder, 'cli.mjs');
  execFileSync(process.execPath, [fileURLToPath(new URL('../cli/build.js', import.meta.url)), cli]);
  const schema = buildSchema(readFileSync(GITHUB, 'utf8'), { assumeValid: true });
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  await report('One file', cli, join(folder, 'one-file'), oneFile(schema), TARGETS);
  await report('5,000 files', cli, join(folder, 'monorepo'), monorepo(schema), START_TARGET);
} finally {
  rmSync(folder, { recursive: true });
}
