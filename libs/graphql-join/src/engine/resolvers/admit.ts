import { Kind, type GraphQLInputType, type GraphQLResolveInfo, type ValueNode } from 'graphql';
import { argumentsOf, valueOfLiteral, variablesOf } from '../../language/graphql-versions.js';
import type { EarlyRun } from '../execution/early-run.js';
import { pathOf, type Execution } from '../execution/execution.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { MAX_WAIT_FOR_GUARDS_MS, type Carrier } from '../execution/root-batch.js';
import type { Route } from '../fetch/forward.js';
import type { ForwardedField } from '../plan/forwarded-document.js';
import type { NestedRoot } from '../plan/nested-roots.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import type { Args } from '../values/arguments.js';
import { andThen, isPromise, type MaybePromise } from '../values/maybe-promise.js';
import { flatten } from '../values/nested-lists.js';
import { isObject, isSameValue, mapValues } from '../values/objects.js';
import { runEarly } from './run-early.js';

/** One call of a remote root field's resolver. */
export interface RootCall extends Route {
  readonly registry: ExecutionRegistry;
  readonly request: Execution;
  readonly plan: FieldPlan;
}

/** The arguments that guards, interceptors or middleware have made other than the client's. */
function changedArguments({ plan, info }: RootCall, args: Args): Args {
  const changed: Args = {};
  const [node] = plan.nodes;
  if (!node || plan.field.args.length === 0) return changed;
  const written = argumentsOf(plan.field, node, variablesOf(info));
  for (const { name, type } of plan.field.args) {
    if (isSameValue(args[name], written[name])) continue;
    const value = node.arguments?.find((each) => each.name.value === name)?.value;
    if (!value || !isAsJitReadsIt(args[name], value, type, info)) changed[name] = args[name];
  }
  return changed;
}

/** graphql-jit, whose paths have no type names, puts null for an absent variable inside an object. */
function isAsJitReadsIt(
  value: unknown,
  node: ValueNode,
  type: GraphQLInputType,
  info: GraphQLResolveInfo,
): boolean {
  if (info.path.typename !== undefined || node.kind === Kind.VARIABLE) return false;
  const names = info.operation.variableDefinitions?.map(({ variable }) => variable.name.value);
  const nulls = Object.fromEntries((names ?? []).map((name) => [name, null]));
  return isSameValue(value, valueOfLiteral(node, type, { ...nulls, ...variablesOf(info) }));
}

/** The same without filters, once the searches in and below the field are done. Its own may fail it. */
export function argumentsToSend(call: RootCall, args: Args): MaybePromise<Args | Error> {
  const { plan, request, upstream, operation } = call;
  const { filters, upstreamPlan } = request;
  const given = changedArguments(call, args);
  if (!filters?.areWritten) return filters?.replaceIn(given, plan.field.args) ?? given;

  return andThen(filters.replaceIn(args, plan.field.args), (own) => {
    if (own instanceof Error) return own;
    const changed = mapValues(given, (_, name) => own[name]);
    const alone = upstreamPlan.forwarded(upstream, operation, [{ plan, changed, nested: [] }]);
    return andThen(filters.fill(alone.clientVariables), () => changed);
  });
}

/** Sends a field whose guards have passed, with the root fields below it whose guards pass too. */
export async function admit(call: RootCall, args: Args, carry: Carrier): Promise<unknown> {
  const { plan, request, upstream } = call;
  const pending = argumentsToSend(call, args);
  const changed = isPromise(pending) ? await pending : pending;
  if (changed instanceof Error) return changed;
  const { carried } = request.upstreamPlan.nestedRoots(upstream, plan);
  if (carried.length === 0) return carry({ plan, changed, nested: [] });

  const runs = new Map<EarlyRun, NestedRoot[]>();
  let value: unknown;
  try {
    for (const root of carried) {
      const path = pathTo(call.info.path, root);
      // Types that share a field share its position, and so one run.
      const known = request.positionAt(root.plan, pathOf(path)).earlyRun;
      const run = known && runs.has(known) ? known : startNested(call, root, path);
      runs.set(run, [...(runs.get(run) ?? []), root]);
    }
    const admitted = [...runs].map(async ([run, roots]): Promise<ForwardedField['nested']> => {
      const field = await run.admitted(MAX_WAIT_FOR_GUARDS_MS);
      return field ? roots.map((root) => [root, field]) : [];
    });
    return (value = await carry({ plan, changed, nested: (await Promise.all(admitted)).flat() }));
  } finally {
    for (const [run, [root]] of runs) if (root) run.deliver(firstValueOf(call, root, value));
  }
}

function pathTo(from: GraphQLResolveInfo['path'], root: NestedRoot): GraphQLResolveInfo['path'] {
  // An execution tells graphql-jit by the lack of type names.
  return [...root.route, { typeName: root.type.name, plan: root.plan }].reduce(
    (prev, { typeName, plan }) => ({
      prev,
      key: plan.responseKey,
      typename: from.typename && typeName,
    }),
    from,
  );
}

function startNested(call: RootCall, root: NestedRoot, path: GraphQLResolveInfo['path']): EarlyRun {
  const { registry, request, info, plan } = call;
  const isInList =
    hasIndex(info.path) ||
    request.positionOf(info).earlyRun?.isInList === true ||
    [{ plan }, ...root.route].some((step) => step.plan.listDepth > 0);
  const field = { plan: root.plan, path, typeName: root.type.name, isInList };
  return runEarly(registry, request, info, field);
}

function hasIndex(path: GraphQLResolveInfo['path'] | undefined): boolean {
  return path !== undefined && (typeof path.key === 'number' || hasIndex(path.prev));
}

/** Null if the reply has no object that holds the field. */
function firstValueOf({ plan, upstream }: RootCall, root: NestedRoot, value: unknown): unknown {
  const holders = root.route.reduce(
    (owners, { plan: { responseKey, listDepth } }) =>
      owners.flatMap((owner) => (isObject(owner) ? flatten(owner[responseKey], listDepth) : [])),
    flatten(value, plan.listDepth),
  );
  const { responseKey, field } = root.plan;
  const holder = holders.filter(isObject).find((each) => Object.hasOwn(each, responseKey));
  return holder ? upstream.read(holder[responseKey], field.type) : null;
}
