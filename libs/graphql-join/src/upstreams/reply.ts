import { memoize1 } from '@graphql-tools/utils';
import { isNonNullType, locatedError, visit, type DocumentNode } from 'graphql';
import type { ForwardedCall, Reply, UpstreamCall } from '../engine/fetch/upstream.js';
import { selectedBy, type FieldPlan } from '../engine/plan/operation-plan.js';
import { badReply, missingField } from '../engine/values/error-codes.js';
import { Failure, type ErrorSink, type PathedError } from '../engine/values/failure.js';
import { isArray, isObject, isRecord } from '../engine/values/objects.js';
import { REMARKS, Remarks } from '../engine/values/present.js';
import { responseKeyOf } from '../language/nodes.js';
import { combine, failureOf, groupByKey, plantErrors, type Planting } from './plant-errors.js';
import { readError } from './upstream-error.js';

/** A reply's data and errors, and the request that it answers. */
export interface Result {
  readonly upstream: string;
  readonly document: DocumentNode;
  readonly data: Readonly<Record<string, unknown>> | undefined;
  readonly errors: readonly PathedError[];
}

export function resultOf(upstream: string, document: DocumentNode, reply: unknown): Result {
  const errors = isRecord(reply) ? (reply.errors ?? []) : undefined;
  if (!isRecord(reply) || Symbol.asyncIterator in reply || !isArray(errors)) {
    throw badReply(upstream, 'it is no GraphQL result');
  }
  const data = isObject(reply.data) ? reply.data : undefined;
  return { upstream, document, data, errors: errors.map(readError) };
}

/** The value of each look-up of a join. Errors beside a row stay with it, to get its path. */
export function joinReply(result: Result, keys: readonly string[], call: UpstreamCall): Reply {
  if (result.errors.length === 0) return withoutErrors(result, keys);
  const { sideErrors: sink } = call;
  const keep = (errors: readonly PathedError[]): Remarks => {
    const remarks = new Remarks(errors, sink);
    sink.addUnlessShown(remarks, selectedBy(call.plan));
    return remarks;
  };
  const attach: Planting['attach'] = (object, errors) =>
    void Object.defineProperty(object, REMARKS, { value: keep(errors) });

  const { values, errors, besideData } = plantAll(result, keys, { sink, attach }, true);
  if (besideData.length === 0) return { values, errors };
  keep(besideData);
  return { values, errors, stray: sink.reachesClient ? undefined : combine(besideData) };
}

/** The value of each of the client's root fields. */
export function forwardedReply(result: Result, { plans, sideErrors: sink }: ForwardedCall): Reply {
  const keys = plans.map(({ responseKey }) => responseKey);
  if (result.errors.length === 0) return withoutErrors(result, keys);
  return nulledByOne(result, plans, sink) ?? plantAll(result, keys, { sink }, !sink.reachesClient);
}

function withoutErrors({ upstream, data }: Result, keys: readonly string[]): Reply {
  const values = keys.map((key) => data?.[key]);
  if (!values.includes(undefined)) return { values, errors: [] };
  const error = missingField(upstream);
  return { values: values.map((value) => (value === undefined ? error : value)), errors: [error] };
}

/** With `explainsNull`, an error that names no field is taken as the reason for a null one. */
function plantAll(
  { upstream, document, data, errors }: Result,
  keys: readonly string[],
  settings: Omit<Planting, 'leafKeys'>,
  explainsNull: boolean,
): Reply & { besideData: PathedError[] } {
  const planting = { ...settings, leafKeys: leafKeysOf(document) };
  const asked = new Set<unknown>(keys);
  const byKey = groupByKey(errors, 0);
  const unplaced = errors.filter(({ path }) => !asked.has(path[0]));
  const culprit = errors.findLast(({ path }) => asked.has(path[0]));
  const thrown = settings.sink.reachesClient ? unplaced.slice(0, 1) : unplaced;
  const reason = thrown.length > 0 ? combine(thrown) : undefined;
  const reported = errors.map(({ error }) => error);
  const besideData: PathedError[] = [];

  const values = keys.map((key) => {
    const [value, own] = [data?.[key], byKey.get(key)];
    if (own) return plantErrors(planting, value, own, 1, besideData);
    if (value !== undefined) return value ?? (explainsNull ? reason : null) ?? null;
    if (culprit && !data) return new Failure(culprit.error, [], true);
    if (!reason) reported.push(missingField(upstream));
    return reason ?? reported.at(-1);
  });
  const rest = unplaced.slice(reason && values.includes(reason) ? thrown.length : 0);
  return { values, errors: reported, besideData: [...besideData, ...rest] };
}

/**
 * A non-null root field that fails nulls all the data. The same will happen here, at whichever
 * non-null field the executor sees first, so each of those has that one error.
 */
function nulledByOne(
  { data, errors }: Result,
  plans: readonly FieldPlan[],
  sink: ErrorSink,
): Reply | undefined {
  const nonNull = plans.filter(({ field }) => isNonNullType(field.type));
  const last = errors.findLast(({ path }) => nonNull.some((plan) => plan.responseKey === path[0]));
  const culprit = nonNull.find(({ responseKey }) => responseKey === last?.path[0]);
  if (data || !culprit || plans.length === 1) return undefined;

  const own = errors.filter(({ path }) => path[0] === culprit.responseKey);
  const { error, below, companions } = failureOf(sink, own, 1);
  const cause = sink.screen({ error, path: below }, selectedBy(culprit));
  const atCulprit = (path: PathedError['path']): PathedError['path'] => [
    culprit.responseKey,
    ...path,
  ];
  const located = locatedError(cause.error, culprit.nodes, atCulprit(cause.path));
  const values = plans.map((plan) => {
    if (plan === culprit) return new Failure(error, below, false, { errors: [], sink });
    return nonNull.includes(plan) ? new Failure(located) : null;
  });
  const besideData = [
    ...errors.filter((each) => !own.includes(each)),
    ...(companions?.errors ?? []).map((each) => ({ ...each, path: atCulprit(each.path) })),
  ];
  return { values, errors: errors.map((each) => each.error), besideData };
}

const leafKeysOf = memoize1((document: DocumentNode): ReadonlySet<string> => {
  const [leaves, others] = [new Set<string>(), new Set<string>()];
  visit(document, {
    Field: (node) => void (node.selectionSet ? others : leaves).add(responseKeyOf(node)),
  });
  return new Set([...leaves].filter((key) => !others.has(key)));
});
