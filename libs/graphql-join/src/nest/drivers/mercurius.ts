import type { GqlModuleOptions } from '@nestjs/graphql';
import type { DocumentNode, ExecutionResult } from 'graphql';
import { SideChannel, openSideChannel } from '../../engine/execution/side-channel.js';
import { finishResult } from '../../engine/execution/finish-result.js';
import type { Args } from '../../engine/values/arguments.js';
import { restrictCacheControl } from '../../upstreams/transport/restrict-cache-control.js';

interface MercuriusOptions extends GqlModuleOptions {
  hooks?: Readonly<Record<string, unknown>> | null;
}

interface Context {
  errors?: readonly Error[] | null;
}

/** By the connection's context and the subscription's id. */
const subscriptions = new WeakMap<Context, Map<unknown, SideChannel>>();

const hooks = {
  preExecution(
    _schema: unknown,
    document: DocumentNode,
    context: Context,
    variables?: Args | null,
  ): void {
    const channel = openSideChannel(context, new SideChannel(document, variables ?? {}));
    // Mercurius adds `context.errors` to the result once it has one, and then formats them all.
    let { errors } = context;
    Object.defineProperty(context, 'errors', {
      configurable: true,
      enumerable: true,
      set: (given: Context['errors']) => (errors = given),
      get() {
        const more = channel.takeErrors();
        return more.length > 0 ? (errors = [...(errors ?? []), ...more]) : errors;
      },
    });
  },
  // Each subscription has a document of its own, and a copy of the context that no hook sees.
  preSubscriptionExecution(
    _schema: unknown,
    document: DocumentNode,
    context: Context,
    id: unknown,
  ): void {
    const channel = new SideChannel(document, undefined);
    for (const definition of document.definitions) openSideChannel(definition, channel);
    subscriptions.set(
      context,
      (subscriptions.get(context) ?? new Map<unknown, SideChannel>()).set(id, channel),
    );
  },
  onSubscriptionResolution(result: ExecutionResult, context: Context, id: unknown): void {
    const channel = subscriptions.get(context)?.get(id);
    if (channel) Object.assign(result, finishResult(result, channel));
  },
  onSubscriptionEnd(context: Context, id: unknown): void {
    subscriptions.get(context)?.delete(id);
  },
  onResolution(_result: ExecutionResult, context: Context): void {
    restrictCacheControl(context);
  },
};

/** The hooks come last, so that they see the variables as the app's own hooks leave them. */
export function forMercurius(options: MercuriusOptions): MercuriusOptions {
  const all = { ...options.hooks };
  for (const [name, hook] of Object.entries(hooks)) all[name] = [all[name] ?? [], hook].flat();
  return { ...options, hooks: all };
}
