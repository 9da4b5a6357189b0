import { getNamedType } from 'graphql';
import { usesOf } from '../match/batches.js';
import type { KeyGroup } from '../match/key-groups.js';
import { legReadersOf } from '../match/leg-reader.js';
import type { RouteArgs } from '../match/page-arguments.js';
import { asParents, totalWeight, type Parent } from '../match/parents.js';
import { Picker, type Picked } from '../match/picker.js';
import { routeArguments } from '../match/route-arguments.js';
import { ownInputOf } from '../match/tokens.js';
import type { Args } from '../values/arguments.js';
import { flatten } from '../values/nested-lists.js';
import { isArray } from '../values/objects.js';
import { toError } from '../values/to-error.js';
import { hold } from './holding.js';
import type { JoinRun } from './join-run.js';
import { Pager, type TakePage } from './pager.js';

/** Gives each key group its result, and returns the objects that those results show. */
export async function runLookups(run: JoinRun, groups: readonly KeyGroup[]): Promise<Parent[]> {
  const pager = new Pager(run, groups.length);
  /** False if the group's values cannot be sent. */
  const lookUp: LookUp = async ({ values }, take) => {
    const args = argumentsFor(run, values);
    return args ? pager.read({ args, keyCount: 1, isShared: true, isAlone: true }, take) : false;
  };
  return run.join.isVerbatim ? asGiven(run, groups, lookUp) : asPicked(run, groups, lookUp);
}

type LookUp = (group: KeyGroup, take: TakePage) => Promise<boolean>;

async function asGiven(
  run: JoinRun,
  groups: readonly KeyGroup[],
  lookUp: LookUp,
): Promise<Parent[]> {
  const { request, plan, join } = run;
  const type = getNamedType(join.route[0]?.steps.at(-1)?.field.type ?? join.rootField.type);

  async function shownBy(group: KeyGroup): Promise<Parent[]> {
    const lists: unknown[] = [];
    try {
      await lookUp(group, ({ list }) => {
        if (list !== null || lists.length === 0) lists.push(list);
        hold(run, flatten(list, plan.listDepth));
        return false;
      });
      const [only = plan.listDepth > 0 ? [] : null] = lists;
      group.result = lists.length > 1 && isArray(only) ? lists.flat() : only;
    } catch (error) {
      group.result = toError(error);
    }
    if (!plan.objectType) return [];
    const items = flatten(group.result, plan.listDepth);
    const parents = await asParents(request.graph, request, type, items, () => group.weight);
    request.budget.countRows(totalWeight(parents));
    return parents;
  }
  return (await Promise.all(groups.map(shownBy))).flat();
}

async function asPicked(
  run: JoinRun,
  groups: readonly KeyGroup[],
  lookUp: LookUp,
): Promise<Parent[]> {
  const picker = new Picker(run);
  const { listDepth } = legReadersOf(run.joinPlan).first;
  const context = run.legContext();

  async function fill(group: KeyGroup): Promise<void> {
    const parts: Picked[] = [];
    try {
      await lookUp(group, async ({ list }) => {
        const part = await picker.read(list, listDepth, context);
        parts.push(part);
        hold(run, picker.valuesIn(part));
        return picker.isFilledBy(parts);
      });
    } catch (error) {
      parts.push(await picker.read(toError(error), listDepth, context));
    }
    group.result = picker.valueOf(parts, group.weight);
  }
  await Promise.all(groups.map(fill));
  return picker.shown;
}

/** Nothing when a value cannot be sent, so that the parent has no match. */
function argumentsFor(run: JoinRun, values: readonly unknown[]): RouteArgs | undefined {
  const variables: Args = {};
  for (const { use, column, listDepth } of usesOf(run.join)) {
    const value = ownInputOf(values[column], use, listDepth, run.join.coerce);
    if (value === undefined) return undefined;
    variables[use.variable] = value;
  }
  return routeArguments(run, variables);
}
