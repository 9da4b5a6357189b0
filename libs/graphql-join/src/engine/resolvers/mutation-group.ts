import { isNonNullType, type GraphQLError } from 'graphql';
import { fieldsOf } from '../../language/value-path.js';
import type { EarlyRun } from '../execution/early-run.js';
import { MAX_WAIT_FOR_GUARDS_MS } from '../execution/root-batch.js';
import { forward } from '../fetch/forward.js';
import type { ForwardedField } from '../plan/forwarded-document.js';
import type { FieldPlan } from '../plan/operation-plan.js';
import { stacklessError } from '../values/error-codes.js';
import type { RootCall } from './admit.js';
import { runEarly } from './run-early.js';

/** A transaction cannot leave without a field, so it waits much longer for that field's guards. */
const MAX_WAIT_IN_TRANSACTION_MS = 30_000;

/** Sends a mutation field with the neighbours that follow it, once their guards have passed. */
export async function leadGroup(call: RootCall, leader: ForwardedField): Promise<unknown> {
  const { registry, request, upstream, info } = call;
  const maxWaitMs = upstream.isTransactional ? MAX_WAIT_IN_TRANSACTION_MS : MAX_WAIT_FOR_GUARDS_MS;
  const fields = [leader];
  const runs: EarlyRun[] = [];
  let last = leader.plan;

  for (const plan of neighboursOf(call, 1)) {
    if (!upstream.isTransactional && readsStateAfter(call, last)) break;
    const { responseKey } = plan;
    // An interceptor has called the leader again, and its neighbours have gone already.
    if (request.positionAt(plan, responseKey).earlyRun) {
      if (upstream.isTransactional) return notSentAlone(call);
      break;
    }
    const path = { ...info.path, key: responseKey };
    const typeName = info.parentType.name;
    const run = runEarly(registry, request, info, { plan, path, typeName, isInList: false });
    const field = await run.admitted(maxWaitMs);
    if (field) {
      fields.push(field);
      runs.push(run);
      last = plan;
    } else if (upstream.isTransactional) {
      const error = aborted(
        `No field of this transaction was sent, as "${responseKey}" was refused.`,
      );
      for (const each of runs) each.deliver(error);
      return error;
    } else if (!run.isDenied || isNonNullType(plan.field.type)) {
      // It has yet to take its turn, or its error ends the mutation.
      break;
    }
  }

  const [own, ...others] = await forward(call, fields);
  runs.forEach((run, index) => run.deliver(others[index]));
  return own;
}

/** An error if the field belongs to a transaction with other fields, which has left or never will. */
export function notSentAlone(call: RootCall): GraphQLError | undefined {
  if (!call.upstream.isTransactional) return undefined;
  if (neighboursOf(call, -1).length + neighboursOf(call, 1).length === 0) return undefined;
  return aborted(
    `"${call.plan.responseKey}" was not sent, as it cannot go without the rest of its transaction.`,
  );
}

export function isInsideTransaction(call: RootCall): boolean {
  return call.upstream.isTransactional && neighboursOf(call, -1).length > 0;
}

/** The unbroken run of the same upstream's fields, before or after this one. */
function neighboursOf({ request, upstream, plan }: RootCall, direction: 1 | -1): FieldPlan[] {
  const all = request.plan.rootFields();
  const own = fieldsOf(upstream.schema.getMutationType());
  const neighbours: FieldPlan[] = [];
  for (let index = all.findIndex(({ responseKey }) => responseKey === plan.responseKey); ;) {
    const next = all[(index += direction)];
    if (!next || next.join || !own[next.field.name]) return neighbours;
    neighbours.push(next);
  }
}

/** A call below the field must see the state that it left, and not that of a later field. */
function readsStateAfter({ request, upstream }: RootCall, plan: FieldPlan): boolean {
  return plan.joinDepth > 0 || request.upstreamPlan.nestedRoots(upstream, plan).hasCalls;
}

function aborted(message: string): GraphQLError {
  return stacklessError(message, { extensions: { code: 'TRANSACTION_ABORTED' } });
}
