import { mapAsyncIterator } from '@graphql-tools/utils';
import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import { fieldsOf } from '../../language/value-path.js';
import type { EarlyRun } from '../execution/early-run.js';
import type { Execution } from '../execution/execution.js';
import { lookAheadFromRoot } from '../execution/look-ahead.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { RootBatch, type Carrier, type Seat } from '../execution/root-batch.js';
import { forward, forwardedCall, passOnErrors } from '../fetch/forward.js';
import { fetchGuarded, runGuarded } from '../fetch/guards.js';
import type { RemoteUpstream, Reply, Resolvers } from '../fetch/upstream.js';
import type { Args } from '../values/arguments.js';
import type { ErrorSink } from '../values/failure.js';
import { copyOf, isObject, mapValues } from '../values/objects.js';
import { present } from '../values/present.js';
import { admit, argumentsToSend, type RootCall } from './admit.js';
import { notSubscribed } from './in-process-resolvers.js';
import { isInsideTransaction, leadGroup, notSentAlone } from './mutation-group.js';

/** The payload of a remote subscription's event. */
class RemoteEvent {
  constructor(readonly read: (sideErrors: ErrorSink) => Reply) {}
}

export function remoteRootResolvers(
  registry: ExecutionRegistry,
  upstream: RemoteUpstream,
  operation: OperationTypeNode,
): Resolvers {
  function callFor(request: Execution, info: GraphQLResolveInfo): RootCall {
    const { plan } = request.positionOf(info);
    request.checkDepth(plan);
    return { registry, request, upstream, operation, info, plan };
  }

  if (operation !== OperationTypeNode.SUBSCRIPTION) {
    return {
      resolve(source, args, context, info) {
        const call = callFor(registry.of(context, info), info);
        const run = call.request.positionOf(info).earlyRun;
        if (run?.path === info.path) return (run.inner = resolveEarly(call, source, args, run));
        // graphql-jit may have compiled the served resolver before it was made to replay.
        if (run?.outer && run.answers(info)) return run.inner ?? run.outer;
        return run?.isCarried && isObject(source) && Object.hasOwn(source, info.path.key)
          ? resolveFromParent(call, source, args)
          : resolveInTurn(call, source, args);
      },
    };
  }
  return {
    subscribe(source, args, context, info) {
      const call = callFor(registry.of(context, info), info);
      const start = async (allowed: Args): Promise<unknown> => {
        const changed = await argumentsToSend(call, allowed);
        if (changed instanceof Error) throw changed;
        const field = { plan: call.plan, changed, nested: [] };
        const events = await upstream.subscribe(forwardedCall(call, [field]));
        return mapAsyncIterator(events, (read) => new RemoteEvent(read));
      };
      return runGuarded(upstream, operation, [source, ownCopy(call, args), context, info], start);
    },
    resolve(event, _args, context, info) {
      if (!(event instanceof RemoteEvent)) throw notSubscribed(info);
      const call = callFor(registry.start(context, info), info);
      const reply = event.read(call.request.sideErrors);
      call.request.hasRemoteErrors = reply.errors.length > 0;
      passOnErrors(call, [call.plan], reply);
      return finish(call, reply.values[0]);
    },
  };
}

/** A field that the executor has reached, and that no earlier request has fetched. */
async function resolveInTurn(call: RootCall, source: unknown, args: Args): Promise<unknown> {
  const { operation, info } = call;
  const isTopLevel = info.path.prev === undefined;
  const seat = isTopLevel && operation === OperationTypeNode.QUERY ? seatFor(call) : undefined;
  const isMutation = isTopLevel && operation === OperationTypeNode.MUTATION;
  if (isMutation && isInsideTransaction(call)) return finish(call, notSentAlone(call));

  const carry: Carrier = seat?.carry ?? ((field) => (isMutation ? leadGroup : alone)(call, field));
  const value = await guarded(call, source, args, (allowed) => admit(call, allowed, carry));
  seat?.leave();
  return finish(call, value);
}

async function resolveEarly(
  call: RootCall,
  source: unknown,
  args: Args,
  run: EarlyRun,
): Promise<unknown> {
  const isNested = call.info.path.prev !== undefined;
  const carry: Carrier = (field) =>
    run.carry(field, async () => (isNested ? undefined : notSentAlone(call)) ?? alone(call, field));
  const value = await guarded(call, source, args, (allowed) => admit(call, allowed, carry));
  if (run.isInList) return value;
  // The joins below a nested field are run with those of its parent.
  return isNested && run.isCarried ? shown(call, value) : finish(call, value);
}

/** A nested field that the reply has for each item of a list. */
async function resolveFromParent(call: RootCall, source: Args, args: Args): Promise<unknown> {
  const { upstream, plan } = call;
  const value = upstream.read(source[plan.responseKey], plan.field.type);
  return shown(call, await guarded(call, source, args, () => Promise.resolve(value)));
}

function guarded(
  call: RootCall,
  source: unknown,
  args: Args,
  fetch: (allowed: Args) => Promise<unknown>,
): Promise<unknown> {
  const { request, upstream, operation, info } = call;
  const own = ownCopy(call, args);
  return fetchGuarded(request, upstream, operation, [source, own, request.context, info], fetch);
}

/** So that a change which a guard makes in place shows against what the client wrote. */
function ownCopy({ upstream }: RootCall, args: Args): Args {
  return upstream.guard ? mapValues(args, copyOf) : args;
}

async function alone(call: RootCall, ...[field]: Parameters<Carrier>): Promise<unknown> {
  return (await forward(call, [field]))[0];
}

function seatFor(call: RootCall): Seat {
  const { request, upstream } = call;
  let batch = request.rootBatches.get(upstream);
  if (!batch) {
    const own = fieldsOf(upstream.schema.getQueryType());
    const expected = request.plan.rootFields().filter(({ field }) => own[field.name]).length;
    batch = new RootBatch(expected, (fields) => forward(call, fields));
    request.rootBatches.set(upstream, batch);
  }
  return batch.enter();
}

async function finish(call: RootCall, value: unknown): Promise<unknown> {
  const { request, upstream, info } = call;
  await lookAheadFromRoot(request, request.positionOf(info), upstream, value);
  return shown(call, value);
}

function shown({ request, plan, info }: RootCall, value: unknown): unknown {
  request.positionOf(info).cacheHints.applyTo(info);
  return present(value, plan.listDepth, info);
}
