import { isAbstractType } from 'graphql';
import type { Join } from '../../language/join.js';
import { runBatched } from '../fetch/batched-join.js';
import { JoinRun } from '../fetch/join-run.js';
import { runLookups } from '../fetch/lookup-join.js';
import { runPositional } from '../fetch/positional-join.js';
import type { Upstream } from '../fetch/upstream.js';
import { KeyGroup, groupByKeys } from '../match/key-groups.js';
import { asParents, totalWeight, type Parent } from '../match/parents.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import { all, andThen, isPromise, type MaybePromise } from '../values/maybe-promise.js';
import { countErrors, flatten } from '../values/nested-lists.js';
import { isObject } from '../values/objects.js';
import { toError } from '../values/to-error.js';
import type { Execution, Position } from './execution.js';
import { Results } from './results.js';

/** Where the objects at a position came from. */
interface Origin {
  readonly upstream: Upstream;
  /** Through a join, so that whatever is below them counts towards the limits. */
  readonly isJoined: boolean;
}

/**
 * The key group of each parent, with its result and the joins below that done too. A failure is a
 * result: this rejects only when a limit is passed.
 */
export async function runJoin(
  execution: Execution,
  position: Position,
  join: Join,
  parents: readonly Parent[],
): Promise<readonly KeyGroup[]> {
  const { budget } = execution;
  try {
    budget.countPosition(position);
    const run = new JoinRun(
      execution,
      position.plan,
      join,
      position.cacheHints.collectFrom(execution.info),
    );
    if (join.requestVariables.size > 0) await run.readRequestVariables();
    const groups = groupByKeys(run, parents);
    const { distinct, ofParents } = isPromise(groups) ? await groups : groups;
    const rows = await fetchAndMatch(run, distinct);
    if (budget.refusal) throw budget.refusal;
    for (const { result, weight } of distinct) {
      budget.countErrors(weight * countErrors(result, position.plan.listDepth));
    }
    const origin = { upstream: run.joinPlan.upstream, isJoined: true };
    const below = lookAhead(execution, position, origin, rows);
    if (isPromise(below)) await below;
    return ofParents;
  } catch (thrown) {
    if (budget.refusal) throw budget.refusal;
    budget.countErrors(totalWeight(parents));
    const failed = new KeyGroup([], toError(thrown));
    return parents.map(() => failed);
  }
}

/** Gives each key group its result, and returns the objects that those results show. */
function fetchAndMatch(run: JoinRun, groups: readonly KeyGroup[]): Promise<Parent[]> {
  const { rows, kind } = run.join;
  if (rows) return runBatched(run, rows, groups);
  return kind === 'positional' ? runPositional(run, groups) : runLookups(run, groups);
}

/** Runs the joins below the settled value of a root field, so that their resolvers need not wait. */
export function lookAheadFromRoot(
  execution: Execution,
  position: Position,
  upstream: Upstream,
  value: unknown,
): MaybePromise<unknown> {
  const { objectType, joinDepth, listDepth } = position.plan;
  if (!objectType || joinDepth === 0) return undefined;
  return andThen(
    asParents(execution.graph, execution, objectType, flatten(value, listDepth), () => 1),
    (parents) => lookAhead(execution, position, { upstream, isJoined: false }, parents),
  );
}

function lookAhead(
  execution: Execution,
  position: Position,
  origin: Origin,
  parents: readonly Parent[],
): MaybePromise<unknown> {
  // The fields of an in-process object are the executor's to resolve, so only its joins are in sight.
  const isRemote = origin.upstream.kind === 'remote';
  const fields: { plan: FieldPlan; owners: readonly Parent[] }[] = [];
  for (const [typeName, owners] of groupByType(position.plan, parents)) {
    if (origin.isJoined) countFields(execution, position.plan, typeName, owners, isRemote);
    const ofOtherTypes = fields.slice();
    for (const plan of execution.plan.subfields(position.plan, typeName)) {
      if (!plan.join && !(isRemote && (plan.joinDepth > 0 || origin.isJoined))) continue;
      if (execution.graph.settings.hasRule?.(typeName, plan.field.name)) continue;
      const shared = ofOtherTypes.find((field) => field.plan === plan);
      if (shared) shared.owners = shared.owners.concat(owners);
      else fields.push({ plan, owners });
    }
  }

  const pending = fields.map(({ plan, owners }) => {
    const below = execution.positionAt(plan, `${position.path}.${plan.responseKey}`);
    return plan.join
      ? joinAhead(execution, below, plan.join, owners)
      : descend(execution, below, origin, owners);
  });
  return pending.length === 1 ? pending[0] : all(pending);
}

function groupByType(
  { objectType }: FieldPlan,
  parents: readonly Parent[],
): Iterable<readonly [string, readonly Parent[]]> {
  if (!isAbstractType(objectType)) return parents[0] ? [[parents[0].typeName, parents]] : [];
  const groups = new Map<string, Parent[]>();
  for (const parent of parents) {
    const group = groups.get(parent.typeName);
    if (group) group.push(parent);
    else groups.set(parent.typeName, [parent]);
  }
  return groups;
}

function countFields(
  execution: Execution,
  plan: FieldPlan,
  typeName: string,
  parents: readonly Parent[],
  isRemote: boolean,
): void {
  const { budget, hasRemoteErrors } = execution;
  budget.countFields(totalWeight(parents) * execution.plan.widthOf(plan, typeName));
  if (!hasRemoteErrors || !isRemote) return;
  for (const { object, weight } of parents) {
    if (isObject(object)) budget.countErrors(weight * countErrors(Object.values(object), 2));
  }
}

async function joinAhead(
  execution: Execution,
  position: Position,
  join: Join,
  parents: readonly Parent[],
): Promise<void> {
  const groups = await runJoin(execution, position, join, parents);
  (position.results ??= new Results()).add(parents, groups);
}

/** Steps into a field that the upstream's reply already holds. */
async function descend(
  execution: Execution,
  position: Position,
  origin: Origin,
  owners: readonly Parent[],
): Promise<void> {
  const { responseKey, listDepth, objectType } = position.plan;
  if (!objectType) return;
  const items: unknown[] = [];
  const weights: number[] = [];
  for (const { object, weight } of owners) {
    if (isObject(object)) flatten(object[responseKey], listDepth, items);
    while (weights.length < items.length) weights.push(weight);
  }
  const parents = await asParents(
    execution.graph,
    execution,
    objectType,
    items,
    (index) => weights[index] ?? 1,
  );
  if (origin.isJoined) execution.budget.countRows(totalWeight(parents));
  await lookAhead(execution, position, origin, parents);
}
