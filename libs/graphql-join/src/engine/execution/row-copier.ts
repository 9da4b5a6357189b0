import { memoize1 } from '@graphql-tools/utils';
import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isSpecifiedScalarType,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Field } from '../../language/value-path.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import { LocalObject } from '../values/local-object.js';
import { isArray, isRecord } from '../values/objects.js';
import { REMARKS } from '../values/present.js';
import { leafCopier, refuse, type Copy } from './copy-leaf.js';
import type { Execution, Position } from './execution.js';
import { shapesOf } from './row-shape.js';
import { REHEARSAL, isUnobserved } from './unobserved.js';

type Row = Readonly<Record<string, unknown>>;
type CopyRow = (row: Row) => unknown;

interface FieldCopier {
  readonly key: string;
  /** `copy` takes the row, and not the row's value under `key`. */
  readonly isJoin: boolean;
  readonly copy: Copy;
}

/**
 * Copies the value at a position as the executor would build it, with the joins that looking ahead has
 * found. It refuses all that is not plain: an error, a wrong shape, a field that something observes.
 */
export function valueCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
): Copy {
  const type = getNamedType(info.returnType);
  return wrapped(
    info.returnType,
    isLeafType(type)
      ? leafCopier(type, !position.plan.join)
      : objectCopier(execution, position, info, type),
  );
}

/** For a built-in scalar with no directive, and so no cache hint: nothing about it depends on a request. */
const plainLeafCopier = memoize1(({ type, astNode }: Field): Copy | null => {
  const leaf = getNamedType(type);
  const isPlain = isLeafType(leaf) && isSpecifiedScalarType(leaf) && !astNode?.directives?.length;
  return isPlain ? wrapped(type, leafCopier(leaf, true)) : null;
});

/** Adds the lists and nulls that a type has around its items. `copyItem` refuses null. */
function wrapped(type: GraphQLOutputType, copyItem: Copy): Copy {
  const nullable = getNullableType(type);
  const copy = isListType(nullable) ? listCopier(wrapped(nullable.ofType, copyItem)) : copyItem;
  return isNonNullType(type) ? copy : (value) => (value === null ? null : copy(value));
}

function listCopier(copyItem: Copy): Copy {
  return (list) => {
    if (!isArray(list)) return undefined;
    const copies = list.slice();
    for (let index = 0; index < copies.length; index++) {
      if ((copies[index] = copyItem(copies[index])) === undefined) return undefined;
    }
    return copies;
  };
}

function objectCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
  type: GraphQLCompositeType,
): Copy {
  const isPlain = (value: unknown): value is Row =>
    isRecord(value) &&
    !(value instanceof Error || value instanceof LocalObject) &&
    !(execution.hasRemoteErrors && REMARKS in value);

  // Each is made at its first row: a field that no row has must not add its cache hint.
  if (!isAbstractType(type)) {
    let copy: CopyRow | undefined;
    return (row) =>
      isPlain(row) ? (copy ??= rowCopier(execution, position, info, type))(row) : undefined;
  }
  const { resolveType } = type;
  if (!resolveType || !isUnobserved(resolveType)) return refuse;
  const byTypename = new Map<unknown, CopyRow>();
  const copierFor = (row: Row): CopyRow => {
    try {
      const name = resolveType(row, execution.context, info, type);
      const found = typeof name === 'string' ? info.schema.getType(name) : undefined;
      return isObjectType(found) ? rowCopier(execution, position, info, found) : refuse;
    } catch {
      return refuse;
    }
  };
  return (row) => {
    if (!isPlain(row)) return undefined;
    let copy = byTypename.get(row.__typename);
    if (!copy) byTypename.set(row.__typename, (copy = copierFor(row)));
    return copy(row);
  };
}

function rowCopier(
  execution: Execution,
  position: Position,
  info: GraphQLResolveInfo,
  type: GraphQLObjectType,
): CopyRow {
  const shape = shapesOf(execution.plan, position.plan)(type.name);
  if (!shape || type.isTypeOf) return refuse;

  const fields: FieldCopier[] = [];
  for (const plan of shape.fields) {
    const field = type.getFields()[plan.field.name];
    if (!field || isObserved(execution, type, field)) return refuse;
    const copy =
      (!plan.join && plainLeafCopier(field)) ||
      fieldCopier(execution, position, plan, infoBelow(info, type, field, plan));
    fields.push({ key: plan.responseKey, isJoin: plan.join !== undefined, copy });
  }
  const { template } = shape;
  return (row) => {
    const object = { ...template };
    for (const { key, isJoin, copy } of fields) {
      if ((object[key] = copy(isJoin ? row : row[key])) === undefined) return undefined;
    }
    return object;
  };
}

function fieldCopier(
  execution: Execution,
  parent: Position,
  plan: FieldPlan,
  info: GraphQLResolveInfo,
): Copy {
  const position = execution.positionAt(plan, `${parent.path}.${plan.responseKey}`);
  const copy = valueCopier(execution, position, info);
  const { channel, context } = execution;
  if (channel?.readsCacheHints) {
    info.parentType.getFields()[info.fieldName]?.resolve?.(REHEARSAL, {}, context, info);
  }
  if (!plan.join) return copy;
  if (!channel?.mayShareCopies) return (row) => copy(position.results?.of(row)?.result);
  return (row) => {
    const group = position.results?.of(row);
    if (group && group.copiedBy !== copy) {
      group.copy = copy(group.result);
      group.copiedBy = copy;
    }
    return group?.copy;
  };
}

export function isObserved({ graph }: Execution, type: GraphQLObjectType, field: Field): boolean {
  return !isUnobserved(field.resolve) || graph.settings.hasRule?.(type.name, field.name) === true;
}

function infoBelow(
  info: GraphQLResolveInfo,
  parentType: GraphQLObjectType,
  { name: fieldName, type: returnType }: Field,
  { responseKey: key, nodes: fieldNodes }: FieldPlan,
): GraphQLResolveInfo {
  const path = { prev: info.path, key, typename: parentType.name };
  return { ...info, parentType, fieldName, fieldNodes, returnType, path };
}
