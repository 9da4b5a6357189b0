import type { FieldPlan, OperationPlan } from '@graphql-join/engine';
import {
  objectTypesOf,
  type Join,
  type RecordedUpstream,
  type UpstreamRecord,
} from '@graphql-join/language';
import { OperationTypeNode, type GraphQLObjectType } from 'graphql';
import type { Search, SearchFinder } from './find-searches.js';

/** An upstream call, with the calls that wait for its rows. */
export interface Call {
  /** Where its result goes in the response, as `books.author`. */
  readonly path: string;
  readonly level: number;
  readonly rootField: string;
  /** Absent for a root field that the client selects. */
  readonly join?: Join;
  readonly upstream?: RecordedUpstream;
  /** The path of an earlier call, whose request this one travels in. */
  readonly sentWith?: string;
  /** It is a filter's search, which `join` makes. */
  readonly isSearch?: boolean;
  /** The searches whose keys it sends. They are listed before it. */
  readonly needs: readonly Call[];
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

/** A schema with no record of its upstreams counts as one. */
const UNNAMED = '';

interface Position {
  readonly path: string;
  readonly level: number;
  /** The root type that the field is of, if any. */
  readonly rootType?: string;
  /** The upstream whose request reaches here. Its own nested root fields stay in that request. */
  readonly carrier?: string;
  readonly isInList: boolean;
  readonly onlyFor?: readonly string[];
}

/** Walks the engine's plan as the engine does, but as if every field had rows of every type. */
export function planCalls(
  plan: OperationPlan,
  upstreams: UpstreamRecord,
  finder: SearchFinder,
): CallTree {
  const { operation } = plan.facts.operation;
  const searches = new Map<string, Call>();
  const withoutCalls = new Set<string>();
  let [callCount, stepCount, isComplete] = [0, 0, true];

  function visit(field: FieldPlan, at: Position): Call[] {
    const { join } = field;
    const rootField = (join?.rootField ?? field.field).name;
    const rootType = join ? plan.schema.getQueryType()?.name : at.rootType;
    const upstream = upstreams.get(`${rootType}.${rootField}`);
    const isRoot = at.rootType !== undefined && !plan.computedAt(at.rootType, rootField);
    const isCall = join !== undefined || (isRoot && at.carrier !== (upstream?.name ?? UNNAMED));
    const place = `${plan.idOf(field)} ${at.carrier}`;
    if (!isCall && withoutCalls.has(place)) return [];
    if (++stepCount > MAX_STEPS || (isCall && ++callCount > MAX_CALLS)) isComplete = false;
    if (!isComplete) return [];

    if (!isCall) {
      const calls = visitBelow(field, at);
      if (calls.length === 0) withoutCalls.add(place);
      return calls;
    }
    const { path, onlyFor } = at;
    const listed: Call[] = [];
    const needs = finder.ofCall(field).map((search) => visitSearch(search, at, listed));
    const level = levelAfter(needs, at.level);
    const carries =
      !join && operation !== OperationTypeNode.SUBSCRIPTION && upstream?.isRemote !== false;
    const carrier = carries ? (upstream?.name ?? UNNAMED) : undefined;
    return [
      ...listed,
      {
        path,
        level,
        needs,
        onlyFor,
        join,
        rootField,
        upstream,
        isUnbatched: join ? join.kind === 'unbatched' : at.isInList,
        isPaged: join?.paging !== undefined,
        next: visitBelow(field, { ...at, carrier, level: level + 1, onlyFor: undefined }),
      },
    ];
  }

  /** Equal filters share a search, so only a new one is added to `listed`. */
  function visitSearch(search: Search, at: Position, listed: Call[], above = ''): Call {
    const { filter, value } = search;
    const key = JSON.stringify([filter.coordinate, value]);
    const known = searches.get(key);
    if (known) return known;
    const names = `${above}${filter.fieldName}`;
    const needs = finder.ofSearch(search).map((each) => visitSearch(each, at, listed, `${names}.`));
    const rootField = filter.search.rootField.name;
    const call: Call = {
      path: `${at.path}(${names})`,
      level: levelAfter(needs, at.level),
      needs,
      join: filter.search,
      isSearch: true,
      rootField,
      upstream: upstreams.get(`${plan.schema.getQueryType()?.name}.${rootField}`),
      isUnbatched: false,
      isPaged: filter.search.paging !== undefined,
      next: [],
    };
    searches.set(key, call);
    listed.push(call);
    return call;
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
        carrier: at.carrier,
        rootType: owners.find((name) => plan.isRootType(plan.schema.getType(name))),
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

  /** Below a root type, as in a payload's `query`, even a scalar may be a call. */
  function subfieldsOf(field: FieldPlan, type: GraphQLObjectType): readonly FieldPlan[] {
    return plan.isRootType(type)
      ? plan.allFields(field.nodes, type)
      : plan.subfields(field, type.name);
  }

  const top = { level: 1, rootType: plan.schema.getRootType(operation)?.name, isInList: false };
  const calls = plan
    .rootFields()
    .flatMap((field) => visit(field, { ...top, path: field.responseKey }));
  return { calls: shareRequests(calls, operation), isComplete };
}

function levelAfter(needs: readonly Call[], earliest: number): number {
  return needs.reduce((latest, { level }) => Math.max(latest, level + 1), earliest);
}

/** A query's root fields of one remote upstream go together. Mutations do if they are neighbours. */
function shareRequests(calls: readonly Call[], operation: OperationTypeNode): Call[] {
  const isMutation = operation === OperationTypeNode.MUTATION;
  const leaders = new Map<string, string>();
  return calls.map((call) => {
    const { upstream, join, path } = call;
    const name = upstream?.isRemote && !join ? upstream.name : undefined;
    const sentWith = name === undefined ? undefined : leaders.get(name);
    // A call below a mutation has to see the state that it left, unless a transaction hides that.
    const endsGroup = !upstream?.isTransactional && call.next.length > 0;
    if (isMutation) leaders.clear();
    if (name !== undefined && !(isMutation && endsGroup)) leaders.set(name, sentWith ?? path);
    return { ...call, sentWith };
  });
}

export function flattenCalls(calls: readonly Call[]): Call[] {
  return calls.flatMap((call) => [call, ...flattenCalls(call.next)]);
}
