import type { Join } from '../language/join.js';
import type { Execution, Place } from './execution.js';
import { readAskers } from './match/askers.js';
import { runBatched } from './match/batched.js';
import { JoinRun } from './match/join-run.js';
import { runUnbatched } from './match/unbatched.js';
import { asParents, totalWeight, type Parent } from './parents.js';
import type { FieldPlan } from './plan/operation-plan.js';
import type { Upstream } from './upstream.js';
import {
  all,
  andThen,
  countErrors,
  flatten,
  isObject,
  toError,
  type MaybePromise,
} from './values.js';

/** Objects at one place, all from one upstream. */
interface Level extends Pick<Place, 'plan' | 'path'> {
  readonly upstream: Upstream;
  /** They came through a join, so whatever is below them counts towards `maxRows`. */
  readonly isJoined: boolean;
}

/**
 * The value of a join field for each parent, with the joins below them done too. A failure is a
 * value: this rejects only when a limit is passed.
 */
export async function runJoin(
  execution: Execution,
  place: Place,
  join: Join,
  parents: readonly Parent[],
): Promise<readonly unknown[]> {
  const { plan, path } = place;
  try {
    execution.budget.countPlace(place);
    const run = new JoinRun(execution, place, join);
    if (join.requestVariables.size > 0) await run.readRequestVariables();
    const { distinct, ofParents } = await readAskers(run, parents);
    const rows = await (join.rows
      ? runBatched(run, join.rows, distinct)
      : runUnbatched(run, distinct));
    if (execution.budget.refusal) throw execution.budget.refusal;
    for (const { result, weight } of distinct) {
      execution.budget.countErrors(weight * countErrors(result, plan.listDepth));
    }
    await lookAhead(execution, { plan, path, upstream: run.upstream, isJoined: true }, rows);
    return ofParents.map(({ result }) => result);
  } catch (thrown) {
    if (execution.budget.refusal) throw execution.budget.refusal;
    execution.budget.countErrors(totalWeight(parents));
    const error = toError(thrown);
    return parents.map(() => error);
  }
}

/** Runs the joins below the settled value of a root field, so that their resolvers need not wait. */
export function lookAheadFromRoot(
  execution: Execution,
  { plan, path }: Place,
  upstream: Upstream,
  value: unknown,
): MaybePromise<unknown> {
  if (!plan.objectType || plan.joinDepth === 0) return undefined;
  const objects = asParents(
    execution,
    plan.objectType.name,
    flatten(value, plan.listDepth),
    () => 1,
  );
  return andThen(objects, ({ parents }) =>
    lookAhead(execution, { plan, path, upstream, isJoined: false }, parents),
  );
}

function lookAhead(
  execution: Execution,
  level: Level,
  parents: readonly Parent[],
): MaybePromise<unknown> {
  // The fields of an in-process object are the executor's to resolve, so only its joins are in sight.
  const isInSight = ({ join, joinDepth }: FieldPlan): boolean =>
    join !== undefined || (level.upstream.kind === 'remote' && (joinDepth > 0 || level.isJoined));

  const parentsByField = new Map<FieldPlan, readonly Parent[]>();
  for (const [typeName, ofType] of groupByType(parents)) {
    if (level.isJoined) countFields(execution, level, typeName, ofType);
    for (const plan of execution.plan.subfields(level.plan, typeName).filter(isInSight)) {
      parentsByField.set(plan, parentsByField.get(plan)?.concat(ofType) ?? ofType);
    }
  }
  return all(
    [...parentsByField].map(([plan, owners]) => {
      const below = { ...level, plan, path: `${level.path}.${plan.responseKey}` };
      return plan.join
        ? joinAhead(execution, below, plan.join, owners)
        : descend(execution, below, owners);
    }),
  );
}

function countFields(
  execution: Execution,
  level: Level,
  typeName: string,
  parents: readonly Parent[],
): void {
  const { budget, plan, hasRemoteErrors } = execution;
  budget.countFields(totalWeight(parents) * plan.widthOf(level.plan, typeName));
  if (!hasRemoteErrors || level.upstream.kind !== 'remote') return;
  for (const { object, weight } of parents) {
    if (isObject(object)) budget.countErrors(weight * countErrors(Object.values(object), 2));
  }
}

function groupByType(parents: readonly Parent[]): Map<string, Parent[]> {
  const groups = new Map<string, Parent[]>();
  for (const parent of parents) {
    const group = groups.get(parent.typeName);
    if (group) group.push(parent);
    else groups.set(parent.typeName, [parent]);
  }
  return groups;
}

async function joinAhead(
  execution: Execution,
  { plan, path }: Level,
  join: Join,
  parents: readonly Parent[],
): Promise<void> {
  const place = execution.placeAt(plan, path);
  const values = await runJoin(execution, place, join, parents);
  const results = (place.results ??= new Map<unknown, unknown>());
  parents.forEach(({ object }, index) => results.set(object, values[index]));
}

/** Steps into a field that the upstream's reply already holds. */
async function descend(
  execution: Execution,
  level: Level,
  owners: readonly Parent[],
): Promise<void> {
  const { responseKey, listDepth, objectType } = level.plan;
  if (!objectType) return;
  const items: unknown[] = [];
  const weights: number[] = [];
  for (const { object, weight } of owners) {
    if (isObject(object)) flatten(object[responseKey], listDepth, items);
    while (weights.length < items.length) weights.push(weight);
  }
  const { parents } = await asParents(
    execution,
    objectType.name,
    items,
    (index) => weights[index] ?? 1,
  );
  if (level.isJoined) execution.budget.countRows(totalWeight(parents));
  await lookAhead(execution, level, parents);
}
