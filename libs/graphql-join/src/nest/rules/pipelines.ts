import { Inject, Injectable, IntrinsicException } from '@nestjs/common';
import {
  ApplicationConfig,
  type ContextId,
  ContextIdFactory,
  ExternalContextCreator,
  ModulesContainer,
  NestContainer,
} from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { Resolver as NestResolver } from '@nestjs/graphql';
import { GraphQLError } from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { clientCancellation } from '../../upstreams/transport/client-request.js';
import { type Enhancer, instancesFor, sharedInstances } from './enhancers.js';
import { type Handler, dressAs } from './handler.js';
import { ScopedInstance } from './scoped-instance.js';

/**
 * What `ExecutionContext.getClass()` returns for an upstream's field. It is a `@Resolver`
 * because Nest binds request-scoped global guards, interceptors and filters to nothing else.
 */
@NestResolver()
export class UpstreamResolver {}

interface GraphQLContext {
  readonly [REQUEST_CONTEXT_ID]?: ContextId;
  readonly req?: { readonly raw?: { readonly [REQUEST_CONTEXT_ID]?: ContextId } };
}

interface Setting {
  readonly creator: ExternalContextCreator;
  readonly instance: object;
  readonly contextId?: ContextId;
  readonly inquirerId?: string;
  readonly steps?: { guards: boolean; interceptors: boolean; filters: boolean };
}

const FILTERS_ONLY = { guards: false, interceptors: false, filters: true };

/** Runs a handler inside guards, interceptors and filters, as Nest runs the app's own methods. */
@Injectable()
export class Pipelines {
  /** Of an app that has no global enhancers. */
  private readonly isolated = ExternalContextCreator.fromContainer(
    new NestContainer(new ApplicationConfig()),
  );

  constructor(
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ExternalContextCreator) private readonly creator: ExternalContextCreator,
  ) {}

  /** For a root field: the app's global enhancers, and then these. */
  withGlobals(handler: Handler, enhancers: readonly Enhancer[]): Resolver {
    const host = ScopedInstance.find(UpstreamResolver, this.modules.values());
    if (!host) throw new Error('UpstreamResolver is missing from the container.');
    const setting = {
      creator: this.creator,
      instance: host.wrapper.instance,
      inquirerId: host.wrapper.id,
    };
    const shared = sharedInstances(enhancers);
    if (shared && !host.isPerRequest) return createPipeline(setting, handler, shared);

    return async (...args) => {
      let pipeline: Resolver;
      try {
        const contextId = this.enterRequest(args[2]);
        const instance = await host.forRequest(contextId);
        const instances = shared ?? (await instancesFor(enhancers, contextId));
        pipeline = createPipeline({ ...setting, instance, contextId }, handler, instances);
      } catch (error) {
        // A request-scoped constructor threw. Nest shows such errors to the filters too.
        const method = (): never => {
          throw error;
        };
        pipeline = createPipeline(
          { ...setting, steps: FILTERS_ONLY },
          { name: handler.name, method },
          [],
        );
      }
      return pipeline(...args);
    };
  }

  /** For any other field, where a global guard would run once for each row. */
  withOnly(
    handler: Handler,
    enhancers: readonly Enhancer[],
    instance: object = new UpstreamResolver(),
  ): Resolver {
    const filters = enhancers.some(({ kind }) => kind === 'filter');
    const setting = {
      creator: this.isolated,
      instance,
      steps: { guards: true, interceptors: true, filters },
    };
    const shared = sharedInstances(enhancers);
    if (shared) return createPipeline(setting, handler, shared);

    const byRequest = new WeakMap<ContextId, Promise<Resolver>>();
    return async (...args) => {
      const contextId = this.enterRequest(args[2]);
      let pipeline = byRequest.get(contextId);
      if (!pipeline) {
        pipeline = instancesFor(enhancers, contextId).then((each) =>
          createPipeline(setting, handler, each),
        );
        byRequest.set(contextId, pipeline);
      }
      return (await pipeline)(...args);
    };
  }

  /** Shares one context id with the app's own resolvers, by pinning it where they look for it. */
  private enterRequest(given: unknown): ContextId {
    // Nest's drivers always make the context an object.
    const context = given as GraphQLContext;
    const contextId =
      context[REQUEST_CONTEXT_ID] ??
      context.req?.raw?.[REQUEST_CONTEXT_ID] ??
      ContextIdFactory.getByRequest(context, ['req']);
    if (!context[REQUEST_CONTEXT_ID]) {
      Object.defineProperty(context, REQUEST_CONTEXT_ID, { value: contextId });
    }
    const request: unknown = contextId.getParent ? contextId.payload : context;
    this.creator.registerRequestProvider(request, contextId);
    return contextId;
  }
}

function createPipeline(
  { creator, instance, contextId, inquirerId, steps }: Setting,
  handler: Pick<Handler, 'name' | 'method'>,
  enhancers: readonly Enhancer[],
): Resolver {
  // What `ExecutionContext.getHandler()` returns.
  const method: Resolver = async (source, args, context, info) => {
    try {
      return await handler.method.call(instance, source, args, context, info);
    } catch (error) {
      // Nest logs every other kind of error, and a client that leaves is no fault.
      throw wasCancelled(error, context) ? new IntrinsicException(error.message) : error;
    }
  };
  return creator.create(
    instance,
    // Without a factory for parameters, Nest passes a resolver's four arguments on.
    dressAs(method, handler, enhancers) as (...args: unknown[]) => unknown,
    'resolve',
    undefined,
    undefined,
    contextId,
    inquirerId,
    steps,
    'graphql',
  );
}

function wasCancelled(error: unknown, context: unknown): error is GraphQLError {
  return (
    error instanceof GraphQLError &&
    error.extensions.code === 'UPSTREAM_UNAVAILABLE' &&
    clientCancellation(context)?.aborted === true
  );
}
