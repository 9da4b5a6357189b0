import type { Contestant, Measure, Schedule } from './contest.js';
import { Child } from './runners/child.js';
import type { Arena, Runner, Sample } from './runners/runner.js';
import type { QueryName } from './workload/queries.js';

/** What one contestant did at one query. One that failed has no samples. */
interface Outcome {
  readonly contestant: Contestant;
  readonly query: QueryName;
  samples: Sample[];
  failure?: string;
}

export interface Result {
  readonly measure: Measure;
  readonly queries: readonly QueryName[];
  readonly outcomes: readonly Outcome[];
}

interface Entry {
  readonly outcome: Outcome;
  readonly runner: Promise<Runner>;
}

/** Code that runs once a request needs thousands of requests before V8 has optimised it. */
const WARM_UP_FACTOR: Record<QueryName, number> = { small: 5, wide: 1, deep: 1 };

export async function runMeasure(
  measure: Measure,
  queries: readonly QueryName[],
  flagsFor: (script: string) => string[],
): Promise<Result> {
  const children: Child[] = [];
  const arena = createArena((script) => {
    const child = new Child(script, flagsFor(script));
    children.push(child);
    return child;
  });
  try {
    const field = measure.contestants.map((contestant) => ({
      contestant,
      started: contestant.start(arena),
    }));
    await Promise.allSettled(field.map(({ started }) => started));

    const outcomes: Outcome[] = [];
    for (const query of queries) {
      const entries = field.map(({ contestant, started }): Entry => {
        const runner = started.then((runnerFor) => runnerFor(query));
        // A contestant that could not start is reported at its first turn.
        runner.catch(() => undefined);
        return { outcome: { contestant, query, samples: [] }, runner };
      });
      await race(entries, measure.schedule);
      outcomes.push(...entries.map(({ outcome }) => outcome));
    }
    return { measure, queries, outcomes };
  } finally {
    await Promise.all(children.map((child) => child.stop()));
  }
}

/** Only one contestant works at a time, and each round is begun by the next one. */
async function race(entries: readonly Entry[], { warmUp, rounds, turn }: Schedule): Promise<void> {
  const each = async (step: (runner: Runner) => Promise<unknown>): Promise<void> => {
    for (const entry of entries) await attempt(entry, step);
  };
  await each((runner) => runner.check());
  if (warmUp > 0) {
    // In turns too: V8 throws away the compiled code of a process that has long been idle.
    const total = warmUp * WARM_UP_FACTOR[entries[0]?.outcome.query ?? 'small'];
    for (let spent = 0; spent < total; spent += turn) await each((runner) => runner.sample(turn));
    // Caches and compiled code are in use by now, and must not have changed the answer.
    await each((runner) => runner.check());
  }
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length;
    for (const entry of [...entries.slice(first), ...entries.slice(0, first)]) {
      await attempt(entry, async (runner) => entry.outcome.samples.push(await runner.sample(turn)));
    }
  }
}

async function attempt(
  { outcome, runner }: Entry,
  step: (runner: Runner) => Promise<unknown>,
): Promise<void> {
  if (outcome.failure !== undefined) return;
  try {
    await step(await runner);
  } catch (error) {
    outcome.failure = error instanceof Error ? error.message : String(error);
    outcome.samples = [];
  }
}

function createArena(spawn: Arena['spawn']): Arena {
  const created = new Map<unknown, unknown>();
  const arena: Arena = {
    spawn,
    shared<Value>(create: (arena: Arena) => Value): Value {
      if (!created.has(create)) created.set(create, create(arena));
      // Each value is stored under the function that made it.
      return created.get(create) as Value;
    },
  };
  return arena;
}
