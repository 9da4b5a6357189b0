import type { RowLayout } from '../../language/join.js';
import type { Parent } from '../match/parents.js';
import { toError } from '../values/nested-lists.js';
import type { Asker } from '../match/key-groups.js';
import type { JoinRun } from './join-run.js';
import { Matcher } from '../match/matcher.js';
import { probesOf, rowsOf, type Probe } from '../match/probes.js';
import { Questions, type Question } from '../match/batches.js';
import { readPages } from './read-pages.js';
import { indexRows, type RowIndex } from '../match/row-index.js';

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
  const probes = probesOf(run.join, layout, questions, askers);

  async function answer(batch: readonly Question[], round: number): Promise<void> {
    let index: RowIndex | Error;
    try {
      const fetched = await readPages(
        run,
        layout,
        questions.argumentsFor(batch),
        questions.keyCountOf(batch),
      );
      index = await indexRows(run, layout, fetched);
    } catch (error) {
      index = toError(error);
    }
    for (const question of batch) question.answer = index;
    if (index instanceof Error || !index.hasLostRows || round === MAX_RECOVERY_ROUNDS) return;

    const innocent = lostOnlyWithOthers(
      probes.flat().filter(({ question }) => question.answer === index),
    );
    if (innocent.length > 0 && innocent.length < batch.length) await answer(innocent, round + 1);
  }

  const answers = questions.batches().map((batch) => answer(batch, 1));
  await (answers.length === 1 ? answers[0] : Promise.all(answers));
  askers.forEach(
    (asker, index) => (asker.result = matcher.match(probes[index] ?? [], asker.weight)),
  );
  return matcher.shown;
}

/** The questions whose rows were lost, though none of them failed. */
function lostOnlyWithOthers(probes: readonly Probe[]): Question[] {
  const [lost, failed] = [new Set<Question>(), new Set<Question>()];
  for (const probe of probes) {
    for (const { failure } of rowsOf(probe)) {
      if (failure) (failure.isCollateral ? lost : failed).add(probe.question);
    }
  }
  return [...lost].filter((question) => !failed.has(question));
}
