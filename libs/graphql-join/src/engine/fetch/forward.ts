import { responsePathAsArray, type GraphQLResolveInfo, type OperationTypeNode } from 'graphql';
import { changedValuesOf, type ForwardedField } from '../plan/forwarded-document.js';
import { selectedBy, type FieldPlan } from '../plan/operation-plan.js';
import { countRows } from '../values/nested-lists.js';
import type { RequestState } from './request-state.js';
import { reportCall, sendInTurn } from './send.js';
import type { ForwardedCall, RemoteUpstream, Reply } from './upstream.js';

/** Where some of the client's root fields go, and where they stand in the response. */
export interface Route {
  readonly request: RequestState;
  readonly upstream: RemoteUpstream;
  readonly operation: OperationTypeNode;
  /** That of one of the fields. */
  readonly info: GraphQLResolveInfo;
}

export function forwardedCall(route: Route, fields: readonly ForwardedField[]): ForwardedCall {
  const { request, upstream, operation, info } = route;
  return {
    context: request.context,
    schema: request.graph.schema,
    clientInfo: info,
    sentVariables: request.sentVariables,
    sideErrors: request.sideErrors,
    filters: request.filters,
    plans: fields.map(({ plan }) => plan),
    forwarded: request.upstreamPlan.forwarded(upstream, operation, fields),
    values: changedValuesOf(fields),
  };
}

/** Sends the fields in one request, and gives the value of each. It never rejects. */
export async function forward(
  route: Route,
  fields: readonly ForwardedField[],
): Promise<readonly unknown[]> {
  const { request, upstream } = route;
  const sent = await sendInTurn(request, upstream, fields, () =>
    upstream.forward(forwardedCall(route, fields)),
  );
  const plans = fields.map(({ plan }) => plan);
  passOnErrors(route, plans, sent);
  if (!request.graph.settings.onSubquery) return sent.values;

  const { values, durationMs, errors } = sent;
  plans.forEach(({ field }, index) => {
    const counts = { keyCount: 0, rowCount: countRows([values[index]]), durationMs, errors };
    reportCall(request, { upstream: upstream.name, field: field.name, join: undefined, ...counts });
  });
  return values;
}

/** The request had the client's aliases, so a path in the reply is one in the response. */
export function passOnErrors(
  { request: { sideErrors }, info }: Route,
  plans: readonly FieldPlan[],
  { besideData = [] }: Reply,
): void {
  const above = responsePathAsArray(info.path.prev);
  for (const { error, path } of besideData) {
    const plan = plans.find(({ responseKey }) => responseKey === path[0]);
    if (!plan) {
      sideErrors.add({ error, path: above.length === 0 ? path : [] });
      continue;
    }
    const screened = sideErrors.screen({ error, path: path.slice(1) }, selectedBy(plan));
    sideErrors.add({ ...screened, path: [...above, plan.responseKey, ...screened.path] });
  }
}
