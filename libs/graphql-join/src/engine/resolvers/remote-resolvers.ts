import { mapAsyncIterator } from '@graphql-tools/utils';
import { OperationTypeNode, type GraphQLResolveInfo } from 'graphql';
import { Call, type Sent } from '../fetch/call.js';
import { runGuarded } from '../fetch/guards.js';
import type { Execution } from '../execution/execution.js';
import type { ExecutionRegistry } from '../execution/registry.js';
import { present } from '../values/failure.js';
import { lookAheadFromRoot } from '../execution/look-ahead.js';
import type { RemoteUpstream, Reply, Resolvers } from '../fetch/upstream.js';
import { countRows } from '../values/nested-lists.js';
import { notSubscribed } from './in-process-resolvers.js';

/** The payload of a remote subscription's event. */
class RemoteEvent {
  constructor(readonly reply: Reply) {}
}

export function remoteRootResolvers(
  registry: ExecutionRegistry,
  upstream: RemoteUpstream,
  operation: OperationTypeNode,
): Resolvers {
  function callFor(execution: Execution, info: GraphQLResolveInfo): Call {
    const { plan } = execution.positionOf(info);
    execution.checkDepth(plan);
    const subquery = execution.upstreamPlan.ofRoot(plan, operation, upstream);
    return new Call(execution, upstream, subquery, info);
  }

  async function finish(
    execution: Execution,
    info: GraphQLResolveInfo,
    value: unknown,
    stray: Error | undefined,
  ): Promise<unknown> {
    if (stray) {
      const where = `Upstream "${upstream.name}" answered "${info.fieldName}"`;
      execution.graph.settings.log(
        `${where} with data and an error without a path: ${stray.message}`,
      );
    }
    const position = execution.positionOf(info);
    await lookAheadFromRoot(execution, position, upstream, value);
    return present(value, position.plan.listDepth, info);
  }

  if (operation !== OperationTypeNode.SUBSCRIPTION) {
    return {
      async resolve(source, args, context, info) {
        const execution = registry.of(context, info);
        const call = callFor(execution, info);
        const sent: Sent[] = [];
        const value = await call.once(args, sent, source);
        if (call.isObserved) call.report(sent, 0, countRows([value]));
        return finish(execution, info, value, sent.at(-1)?.stray);
      },
    };
  }
  return {
    subscribe(source, args, context, info) {
      const call = callFor(registry.of(context, info), info);
      return runGuarded(upstream, operation, [source, args, context, info], async (allowed) =>
        mapAsyncIterator(
          await upstream.subscribe(call, allowed),
          (reply) => new RemoteEvent(reply),
        ),
      );
    },
    resolve(event, _args, context, info) {
      if (!(event instanceof RemoteEvent)) throw notSubscribed(info);
      const { values, stray } = event.reply;
      return finish(registry.start(context, info), info, values[0], stray);
    },
  };
}
