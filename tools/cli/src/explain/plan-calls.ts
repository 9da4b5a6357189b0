import type { FieldPlan, OperationPlan } from '@graphql-join/engine';
import { objectTypesOf, type Join } from '@graphql-join/language';
import { doTypesOverlap, type GraphQLObjectType } from 'graphql';

/** An upstream call, with the calls that wait for its rows. */
export interface Call {
  /** Where its result goes in the response, as `books.author`. */
  readonly path: string;
  readonly level: number;
  readonly rootField: string;
  /** Absent for a root field that the client selects. */
  readonly join?: Join;
  readonly isUnbatched: boolean;
  readonly isPaged: boolean;
  /** The types that lead to it, when only some of an interface's or a union's do. */
  readonly onlyFor?: readonly string[];
  readonly next: readonly Call[];
}

export interface CallTree {
  readonly calls: readonly Call[];
  /** False when the query has more calls than are worth listing. */
  readonly isComplete: boolean;
}

/** Fragments can describe billions of places in a few lines. */
export const MAX_CALLS = 400;
const MAX_STEPS = 50_000;

interface Position {
  readonly path: string;
  readonly level: number;
  readonly isRoot: boolean;
  readonly isInList: boolean;
  readonly onlyFor?: readonly string[];
}

/** Walks the engine's plan as the engine does, but as if every field had rows of every type. */
export function planCalls(plan: OperationPlan): CallTree {
  const withoutCalls = new Set<FieldPlan>();
  let [callCount, stepCount, isComplete] = [0, 0, true];

  function visit(field: FieldPlan, at: Position): Call[] {
    const { join } = field;
    const isCall = join !== undefined || at.isRoot;
    if (!isCall && withoutCalls.has(field)) return [];
    if (++stepCount > MAX_STEPS || (isCall && ++callCount > MAX_CALLS)) isComplete = false;
    if (!isComplete) return [];

    if (!isCall) {
      const calls = visitBelow(field, at);
      if (calls.length === 0) withoutCalls.add(field);
      return calls;
    }
    const { path, level, onlyFor } = at;
    return [
      {
        path,
        level,
        onlyFor,
        join,
        rootField: (join?.rootField ?? field.field).name,
        isUnbatched: join ? !join.rows : at.isInList,
        isPaged: join?.rows?.cursorType !== undefined,
        next: visitBelow(field, { ...at, level: level + 1, onlyFor: undefined }),
      },
    ];
  }

  function visitBelow(field: FieldPlan, at: Position): Call[] {
    const types = typesOf(field);
    const ownersByField = new Map<FieldPlan, string[]>();
    for (const type of types) {
      for (const subfield of subfieldsOf(field, type)) {
        ownersByField.set(subfield, [...(ownersByField.get(subfield) ?? []), type.name]);
      }
    }
    return [...ownersByField].flatMap(([subfield, owners]) =>
      visit(subfield, {
        path: `${at.path}.${subfield.responseKey}`,
        level: at.level,
        isRoot: owners.some((name) => plan.isRootType(plan.schema.getType(name))),
        isInList: at.isInList || field.listDepth > 0,
        onlyFor: owners.length < types.length ? owners : at.onlyFor,
      }),
    );
  }

  /** A batched join gives only the types that it has keys for. */
  function typesOf({ objectType, join }: FieldPlan): GraphQLObjectType[] {
    const types = objectType ? objectTypesOf(plan.schema, objectType) : [];
    return types.filter(({ name }) => join?.rows?.keysByType.has(name) ?? true);
  }

  /** Below a root type, as in a payload's `query`, even a scalar is a call. */
  function subfieldsOf(field: FieldPlan, type: GraphQLObjectType): readonly FieldPlan[] {
    if (!plan.isRootType(type)) return plan.subfields(field, type.name);
    const selected = plan.selections.collect(field.nodes, (on) =>
      doTypesOverlap(plan.schema, on, type),
    );
    return [...selected.values()].flatMap((nodes) => plan.field(type.name, nodes) ?? []);
  }

  const calls = plan
    .rootFields()
    .flatMap((field) =>
      visit(field, { path: field.responseKey, level: 1, isRoot: true, isInList: false }),
    );
  return { calls, isComplete };
}

export function flattenCalls(calls: readonly Call[]): Call[] {
  return calls.flatMap((call) => [call, ...flattenCalls(call.next)]);
}
