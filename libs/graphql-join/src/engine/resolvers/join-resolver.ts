import { isNonNullType, type GraphQLResolveInfo } from 'graphql';
import type { Join } from '../../language/join.js';
import type { Execution, Position } from '../execution/execution.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { present } from '../values/present.js';
import { Parent } from '../match/parents.js';
import { runJoin } from '../execution/look-ahead.js';
import { untilGathered } from './gather-parents.js';
import type { Resolver } from '../fetch/upstream.js';

/** Past a limit, this many parents at a position get the error. The others get null if they can. */
const MAX_REFUSALS = 3;

export function joinResolver(registry: ExecutionRegistry, join: Join): Resolver {
  return (parent, _args, context, info) => {
    const execution = registry.of(context, info);
    const position = execution.positionOf(info, join);
    const value = position.results?.of(parent)?.result;
    if (value === undefined) return joinLazily(execution, position, join, parent, info);
    position.cacheHints.applyTo(info);
    return present(value, position.plan.listDepth, info);
  };
}

/** For parents that looking ahead could not see. It batches those that come close together. */
async function joinLazily(
  execution: Execution,
  position: Position,
  join: Join,
  object: unknown,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  execution.checkDepth(position.plan);
  if (!position.waiting) {
    const parents: Parent[] = [];
    const groups = untilGathered(position, parents, execution.graph.settings.limits).then(() => {
      position.waiting = undefined;
      return runJoin(execution, position, join, parents);
    });
    position.waiting = { parents, groups };
  }

  const { parents, groups } = position.waiting;
  const index = parents.push(new Parent(object, info.parentType.name, 1)) - 1;
  let value: unknown;
  try {
    value = (await groups)[index]?.result;
  } catch (refusal) {
    if (position.refusals++ < MAX_REFUSALS || isNonNullType(info.returnType)) throw refusal;
    return null;
  }
  position.cacheHints.applyTo(info);
  return present(value, position.plan.listDepth, info);
}
