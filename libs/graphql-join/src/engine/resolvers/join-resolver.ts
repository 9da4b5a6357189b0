import { isNonNullType, type GraphQLResolveInfo } from 'graphql';
import type { Join } from '../../language/join.js';
import type { Execution, Place } from '../execution/execution.js';
import type { Executions } from '../execution/registry.js';
import { present } from '../values/failure.js';
import { Parent } from '../match/parents.js';
import { runJoin } from '../execution/look-ahead.js';
import type { Resolver } from '../fetch/upstream.js';

/** Past a limit, this many parents at a place get the error. The others get null if they can. */
const MAX_REFUSALS = 3;

export function joinResolver(executions: Executions, join: Join): Resolver {
  return (parent, _args, context, info) => {
    const execution = executions.of(context, info);
    const place = execution.placeOf(info, join);
    const value = place.results?.of(parent);
    if (value === undefined) return joinLazily(execution, place, join, parent, info);
    place.cacheHints.applyTo(info);
    return present(value, place.plan.listDepth, info);
  };
}

/** For parents that looking ahead could not see. It batches all that come in one turn. */
async function joinLazily(
  execution: Execution,
  place: Place,
  join: Join,
  object: unknown,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  execution.checkDepth(place.plan);
  if (!place.waiting) {
    const parents: Parent[] = [];
    const values = new Promise((resolve) => setImmediate(resolve)).then(() => {
      place.waiting = undefined;
      return runJoin(execution, place, join, parents);
    });
    place.waiting = { parents, values };
  }

  const { parents, values } = place.waiting;
  const index = parents.push(new Parent(object, info.parentType.name, 1)) - 1;
  let value: unknown;
  try {
    value = (await values)[index];
  } catch (refusal) {
    if (place.refusals++ < MAX_REFUSALS || isNonNullType(info.returnType)) throw refusal;
    return null;
  }
  place.cacheHints.applyTo(info);
  return present(value, place.plan.listDepth, info);
}
