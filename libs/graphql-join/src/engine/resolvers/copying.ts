import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isCompositeType,
  isListType,
  isNonNullType,
  isObjectType,
  isScalarType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { CheckedConfig } from '../../language/check-config.js';
import { fieldsOf, type Field } from '../../language/value-path.js';
import type { Execution } from '../execution/execution.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { isObserved, valueCopier } from '../execution/row-copier.js';
import { REHEARSAL, markUnobserved } from '../execution/unobserved.js';
import type { Resolver } from '../fetch/upstream.js';
import { isPromise } from '../values/maybe-promise.js';
import { isSharedScalar } from '../values/wire-value.js';
import { operationOf, rootNamesOf } from './rebuild-schema.js';

/** Lets the resolvers that give a remote upstream's finished rows copy them into the response. */
export function enableCopying(
  registry: ExecutionRegistry,
  { joins, computed }: CheckedConfig,
): void {
  const { schema, upstreams } = registry.graph;
  const roots = rootNamesOf(schema);
  const isRemote = (name: string): boolean => upstreams.upstreamOfType(name)?.kind === 'remote';

  for (const type of Object.values(schema.getTypeMap())) {
    if (isScalarType(type) && (isRemote(type.name) || isSharedScalar(type)))
      markUnobserved(type.serialize);
    if (isAbstractType(type) && isRemote(type.name)) markUnobserved(type.resolveType);
    if (!isObjectType(type)) continue;

    const operation = operationOf(roots, type.name);
    for (const field of Object.values(fieldsOf(type))) {
      const coordinate = `${type.name}.${field.name}`;
      const isJoin = joins.has(coordinate);
      const returned = getNamedType(field.type);
      const givesRows = isCompositeType(returned) && isRemote(returned.name);
      if (computed.has(coordinate) || (!isJoin && !operation && !isRemote(type.name))) continue;
      if (operation && !isJoin) {
        const { kind } = upstreams.upstreamOfRootField(operation, field.name);
        if (kind !== 'remote' || !givesRows) continue;
      }
      if (givesRows || (isJoin && isRemote(type.name))) wrap(registry, field);
      // Nothing is copied from the other objects, so their fields need not be known.
      else if (isJoin || isCompositeType(returned)) continue;
      markUnobserved(field.resolve);
    }
  }
}

function wrap(registry: ExecutionRegistry, field: Field): void {
  const resolve: Resolver | undefined = field.resolve;
  if (!resolve) return;
  const copying: Resolver = (source, args, context, info) => {
    if (source === REHEARSAL)
      return registry.of(context, info).positionOf(info).cacheHints.applyTo(info);
    const value = resolve(source, args, context, info);
    const execution = registry.find(info);
    if (!execution?.channel?.takesCopies) return value;
    return isPromise(value)
      ? handOverLater(execution, value, info)
      : handOver(execution, value, info);
  };
  field.resolve = copying;
}

async function handOverLater(
  execution: Execution,
  value: Promise<unknown>,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  return handOver(execution, await value, info);
}

/** Gives the executor the rows, or else an empty value that their copy will replace in the response. */
function handOver(execution: Execution, value: unknown, info: GraphQLResolveInfo): unknown {
  const isList = isListType(getNullableType(info.returnType));
  // A non-null object has no empty value, so the fields below it are copied instead.
  if (value === null || (!isList && isNonNullType(info.returnType))) return value;
  const position = execution.positionOf(info);
  // Below a root type, the rows of a nested field wait for the joins of their parent.
  const field = info.parentType.getFields()[info.fieldName];
  if (position.earlyRun || !field || isObserved(execution, info.parentType, field)) return value;

  // The types of an interface share a position, and may differ in what can be null.
  if (position.copier?.type !== info.returnType)
    position.copier = { type: info.returnType, copy: valueCopier(execution, position, info) };
  const copy = position.copier.copy(value);
  if (copy === undefined) return value;
  execution.channel?.place(info.path, copy);
  return isList ? [] : null;
}
