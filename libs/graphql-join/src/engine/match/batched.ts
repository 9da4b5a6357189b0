import type { RowLayout } from '../../language/join.js';
import type { Parent } from '../parents.js';
import { listDepthOf, toError } from '../values.js';
import type { Asker } from './askers.js';
import type { JoinRun } from './join-run.js';
import { keyGroupsOf, tokeniser } from './key-groups.js';
import { Matcher, type Probe } from './matcher.js';
import { Questions, type Question } from './questions.js';
import { readPages } from './read-pages.js';
import { indexRows, type RowIndex } from './row-index.js';

/** Each round finds at least one failing row. Past this many, the rest of the batch fails too. */
const MAX_RECOVERY_ROUNDS = 10;

/** Gives each asker its result, and returns the rows that those results show. */
export async function runBatched(
  run: JoinRun,
  layout: RowLayout,
  askers: readonly Asker[],
): Promise<Parent[]> {
  const matcher = new Matcher(run, layout);
  const questions = new Questions(run);
  const probesOf = prober(run, layout, questions);
  const probes = askers.map(probesOf);

  await Promise.all(questions.batches().map((batch) => answer(run, layout, questions, batch, 1)));

  askers.forEach(
    (asker, index) => (asker.result = matcher.match(probes[index] ?? [], asker.weight)),
  );
  return matcher.shown;
}

function prober(
  { join }: JoinRun,
  layout: RowLayout,
  questions: Questions,
): (asker: Asker) => Probe[] {
  const keyGroups = keyGroupsOf(layout);
  const groups = keyGroups.groups.map((group) => {
    const columns = group.parents.map((value) => join.parentValues.indexOf(value));
    const [first] = group.parents;
    // Each item of a list key is a question of its own, so that a long list can span batches.
    const splitDepth = first && questions.isVariable(first) ? listDepthOf(first.type) : 0;
    return {
      columns,
      splitDepth,
      tokenise: tokeniser(keyGroups, group, group.parents, join.coerce),
    };
  });

  return ({ values }) => {
    const probes: Probe[] = [];
    for (const { columns, splitDepth, tokenise } of groups) {
      let whole: Question | undefined;
      for (const [token, key] of tokenise(columns.map((column) => values[column]))) {
        const question =
          splitDepth > 0
            ? questions.ask(values.with(columns[0] ?? 0, nested(key, splitDepth)))
            : (whole ??= questions.ask(values));
        if (!question) continue;
        question.tokens.push(token);
        probes.push({ question, token });
      }
    }
    return probes;
  };
}

function nested(item: unknown, depth: number): unknown {
  return depth === 0 ? item : [nested(item, depth - 1)];
}

async function answer(
  run: JoinRun,
  layout: RowLayout,
  questions: Questions,
  batch: readonly Question[],
  round: number,
): Promise<void> {
  let index: RowIndex | Error;
  try {
    const args = questions.argumentsFor(batch);
    const { items, stray } = await readPages(run, layout, args, questions.keyCountOf(batch));
    index = await indexRows(run, layout, items, stray);
  } catch (error) {
    index = toError(error);
  }
  for (const question of batch) question.answer = index;
  if (index instanceof Error || !index.hasLostRows || round === MAX_RECOVERY_ROUNDS) return;

  const innocent = batch.filter((question) => lostOnlyWithOthers(question, index));
  if (innocent.length > 0 && innocent.length < batch.length) {
    await answer(run, layout, questions, innocent, round + 1);
  }
}

function lostOnlyWithOthers({ tokens }: Question, { rows }: RowIndex): boolean {
  const failures = tokens
    .flatMap((token) => rows.get(token) ?? [])
    .flatMap((row) => row.failure ?? []);
  return failures.length > 0 && failures.every(({ isCollateral }) => isCollateral);
}
