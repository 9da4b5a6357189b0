import { basename } from 'node:path';
import { leaveOutAbsent } from './contest.js';
import { canIsolate, rerunIsolated } from './isolation.js';
import { USAGE, parseOptions, type Options } from './options.js';
import { fromRoot } from './paths.js';
import { describeMachine } from './report/machine.js';
import { publish } from './report/publish.js';
import { failureList, figureTables, ratioTables } from './report/tables.js';
import { runMeasure, type Result } from './run-measure.js';

const options = readOptions();
if (canIsolate()) process.exit(await rerunIsolated());

const { measures, notes } = leaveOutAbsent(options.measures);
const results: Result[] = [];

for (const measure of measures) {
  const start = performance.now();
  const queries = measure.isQueryless ? options.queries.slice(0, 1) : options.queries;
  const flagsFor = (script: string): string[] =>
    options.profile ? profileFlags(`${measure.id}-${basename(script, '.js')}`) : [];
  results.push(await runMeasure(measure, queries, flagsFor));
  console.error(`${measure.title}: ${Math.round((performance.now() - start) / 1000)} s`);
}

const machine = [describeMachine(), ...notes].join('\n');
const sections = [figureTables(results), ratioTables(results), failureList(results)];
console.log(['', ...sections, machine].filter(Boolean).join('\n\n'));
if (options.profile) console.log('\nThe profiles are in build/profiles.');

// A missed target is a result, but a wrong answer or a crash is a fault.
if (results.some(({ outcomes }) => outcomes.some(({ failure }) => failure !== undefined))) {
  process.exitCode = 1;
  if (options.publish) console.error('\nNothing was published, as a contestant failed.');
} else if (options.publish) {
  await publish(results, machine);
}

function readOptions(): Options {
  try {
    const parsed = parseOptions(process.argv.slice(2));
    if (!parsed.help) return parsed;
    console.log(USAGE);
    process.exit(0);
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : String(error)}\n\n${USAGE}`);
    process.exit(2);
  }
}

function profileFlags(name: string): string[] {
  const folder = fromRoot('build/profiles');
  return ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${name}.cpuprofile`];
}
