import { parseArgs } from 'node:util';
import type { Measure, Schedule } from './contest.js';
import { MEASURES } from './measures.js';
import { QUERY_NAMES, type QueryName } from './workload/queries.js';

const MEASURE_IDS = MEASURES.map(({ id }) => id);

export const USAGE = `Usage: npm run bench -- [options]

  --measure a,b  Only these of: ${MEASURE_IDS.join(', ')}
  --query a,b    Only these of: ${QUERY_NAMES.join(', ')}
  --beside text  Only the rivals with this text in their name
  --quick        One short round: every answer is checked, but the figures are rough
  --profile      Loop this package alone under --cpu-prof, into build/profiles
  --publish      Write a full run into docs/performance.md and its chart
  --help         Show this text`;

export interface Options {
  readonly measures: readonly Measure[];
  readonly queries: readonly QueryName[];
  readonly profile: boolean;
  readonly publish: boolean;
  readonly help: boolean;
}

export function parseOptions(args: string[]): Options {
  const list = { type: 'string', multiple: true } as const;
  const flag = { type: 'boolean' } as const;
  const { values } = parseArgs({
    args,
    options: {
      measure: list,
      query: list,
      beside: { type: 'string' },
      quick: flag,
      profile: flag,
      publish: flag,
      help: flag,
    },
  });
  const { quick = false, profile = false, publish = false, help = false } = values;
  if (publish && Object.keys(values).length > 1) {
    throw new Error('--publish takes a full run, so it goes with no other option.');
  }

  const ids = choose('measure', MEASURE_IDS, values.measure);
  let measures = MEASURES.filter(({ id }) => ids.includes(id));
  if (values.beside !== undefined) measures = onlyBeside(measures, values.beside);
  if (profile) measures = measures.map(oursAlone);
  if (quick) measures = measures.map((measure) => ({ ...measure, schedule: shorten(measure) }));
  return { measures, queries: choose('query', QUERY_NAMES, values.query), profile, publish, help };
}

function choose<Name extends string>(
  option: string,
  known: readonly Name[],
  given?: string[],
): readonly Name[] {
  if (!given) return known;
  const names = given.flatMap((text) => text.split(','));
  const unknown = names.find((name) => !known.some((candidate) => candidate === name));
  if (unknown !== undefined) throw new Error(`Unknown ${option} "${unknown}".`);
  return known.filter((name) => names.includes(name));
}

function onlyBeside(measures: readonly Measure[], text: string): Measure[] {
  const narrowed = measures.flatMap((measure): Measure[] => {
    const [ours, ...others] = measure.contestants;
    const rivals = others.filter(({ name }) => name.toLowerCase().includes(text.toLowerCase()));
    return rivals.length > 0 ? [{ ...measure, contestants: [ours, ...rivals] }] : [];
  });
  if (narrowed.length === 0) throw new Error(`No rival in these measures is named "${text}".`);
  return narrowed;
}

function shorten({ schedule: { warmUp, turn } }: Measure): Schedule {
  return { warmUp: warmUp / 10, rounds: 1, turn: turn / 2 };
}

/** Long enough for the loop to outweigh the start of the process in the profile. */
function oursAlone(measure: Measure): Measure {
  const { contestants, schedule, isQueryless } = measure;
  return {
    ...measure,
    contestants: [contestants[0]],
    schedule: isQueryless ? { ...schedule, rounds: 1 } : { ...schedule, rounds: 5, turn: 2000 },
  };
}
