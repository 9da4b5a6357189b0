import { isObjectType, type GraphQLResolveInfo } from 'graphql';
import { argumentsOf, variablesOf } from '../../language/graphql-versions.js';
import { fieldsOf, type Field } from '../../language/value-path.js';
import { EarlyRun } from '../execution/early-run.js';
import { pathOf, type Execution } from '../execution/execution.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { isUnobserved, markUnobserved } from '../execution/unobserved.js';
import type { Resolver } from '../fetch/upstream.js';
import type { FieldPlan } from '../plan/operation-plan.js';

export interface EarlyField {
  readonly plan: FieldPlan;
  readonly path: GraphQLResolveInfo['path'];
  readonly typeName: string;
  readonly isInList: boolean;
}

const replaying = new WeakSet<Resolver>();

/**
 * Calls a root field's resolver as the executor will. It is the served schema's resolver, since any
 * wrapper that the app or a plugin has put around the engine's own may deny the field.
 */
export function runEarly(
  registry: ExecutionRegistry,
  execution: Execution,
  from: GraphQLResolveInfo,
  { plan, path, typeName, isInList }: EarlyField,
): EarlyRun {
  const run = new EarlyRun(path, isInList);
  const parentType = from.schema.getType(typeName);
  const field = fieldsOf(parentType)[plan.field.name];
  const [node] = plan.nodes;
  if (!field || !node || !isObjectType(parentType)) {
    run.close();
    return run;
  }
  const position = execution.positionAt(plan, pathOf(path));
  execution.budget.countPosition(position);
  position.earlyRun = run;

  const resolve = replayingResolverOf(registry, field);
  const info: GraphQLResolveInfo = {
    ...from,
    fieldName: field.name,
    // An execution knows a position by this array.
    fieldNodes: [...plan.nodes],
    returnType: field.type,
    parentType,
    path,
  };
  run.outer = new Promise((settle) => {
    const args = argumentsOf(field, node, variablesOf(from));
    settle(resolve(from.rootValue, args, execution.context, info));
  });
  const close = (): void => {
    run.isDenied = !run.isCarried;
    run.close();
  };
  run.outer.then(close, close);
  return run;
}

/** Wraps the served resolver in place, so that the executor's own call runs no wrapper again. */
function replayingResolverOf(registry: ExecutionRegistry, field: Field): Resolver {
  const served: Resolver | undefined = field.resolve;
  if (served && replaying.has(served)) return served;
  const resolve: Resolver = (source, args, context, info) => {
    const run = registry.find(info)?.positionOf(info).earlyRun;
    return run?.outer && run.answers(info) ? run.outer : served?.(source, args, context, info);
  };
  replaying.add(resolve);
  if (isUnobserved(served)) markUnobserved(resolve);
  return (field.resolve = resolve);
}
