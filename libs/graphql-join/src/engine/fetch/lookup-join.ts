import { getNamedType } from 'graphql';
import type { ParentUse } from '../../language/join.js';
import { usesOf } from '../match/batches.js';
import type { KeyGroup } from '../match/key-groups.js';
import { asParents, totalWeight, type Parent } from '../match/parents.js';
import { rootArguments } from '../match/root-arguments.js';
import { inputOf } from '../match/tokens.js';
import type { Args } from '../values/arguments.js';
import { flatten, settle } from '../values/nested-lists.js';
import { isArray } from '../values/objects.js';
import { toError } from '../values/to-error.js';
import type { JoinRun } from './join-run.js';
import { LookupQueue } from './lookup-queue.js';

/** Gives each key group its result, and returns the objects that those results show. */
export async function runLookups(run: JoinRun, groups: readonly KeyGroup[]): Promise<Parent[]> {
  const { request, plan, join, call } = run;
  const { batchSize, upstream } = run.joinPlan;
  const lookups = new LookupQueue(call, Math.min(batchSize, upstream.lookupsPerCall));
  const type = getNamedType(join.rootField.type);

  async function lookUp({ values }: KeyGroup): Promise<unknown> {
    try {
      const args = argumentsFor(run, values);
      if (!args) return plan.listDepth > 0 ? [] : null;
      const value = await call.authorise(args, (allowed) => lookups.add(allowed));
      return (await settle(value, plan.listDepth)) ?? null;
    } catch (error) {
      return toError(error);
    }
  }

  const shown = await Promise.all(
    groups.map(async (group) => {
      group.result = await lookUp(group);
      if (!plan.objectType) return [];
      const items = flatten(group.result, plan.listDepth);
      const parents = await asParents(request.graph, request, type, items, () => group.weight);
      request.budget.countRows(totalWeight(parents));
      return parents;
    }),
  );
  return shown.flat();
}

/** Nothing when a value cannot be sent, so that the parent has no match. */
function argumentsFor(run: JoinRun, values: readonly unknown[]): Args | undefined {
  const { join } = run;
  const convert = (value: unknown, use: ParentUse, listDepth: number): unknown => {
    if (value === null) return null;
    if (listDepth === 0 || !isArray(value)) return inputOf(value, use.expectedType, join.coerce);
    return value
      .map((item) => convert(item, use, listDepth - 1))
      .filter((item) => item !== undefined);
  };

  const variables: Args = {};
  for (const { use, column, listDepth } of usesOf(join)) {
    const value = convert(values[column], use, listDepth);
    if (value === undefined || (value === null && use.required)) return undefined;
    variables[use.variable] = value;
  }
  return rootArguments(run, variables);
}
