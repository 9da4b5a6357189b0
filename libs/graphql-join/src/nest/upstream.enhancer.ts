import {
  type CanActivate,
  Inject,
  Injectable,
  IntrinsicException,
  UseGuards,
} from '@nestjs/common';
import {
  type ContextId,
  ContextIdFactory,
  ExternalContextCreator,
  ModulesContainer,
} from '@nestjs/core';
import { REQUEST_CONTEXT_ID } from '@nestjs/core/router/request/request-constants.js';
import { Resolver as NestResolver } from '@nestjs/graphql';
import { GraphQLError } from 'graphql';
import type { GuardRootField, Resolver } from '../engine/fetch/upstream.js';
import { clientSignal } from '../upstreams/transport/client-request.js';
import type { JoinedEndpoint } from './endpoints.js';
import { ScopedInstance } from './scoped-instance.js';
import { UpstreamGuards, buildGuards } from './upstream-guards.js';

/**
 * What `ExecutionContext.getClass()` returns for an upstream's root field. It is a `@Resolver`
 * because Nest binds request-scoped global guards, interceptors and filters to nothing else.
 */
@NestResolver()
export class UpstreamResolver {}

interface RequestScope {
  readonly contextId: ContextId;
  readonly instance: UpstreamResolver;
}

interface GraphQLContext {
  readonly [REQUEST_CONTEXT_ID]?: ContextId;
  readonly req?: { readonly raw?: { readonly [REQUEST_CONTEXT_ID]?: ContextId } };
}

const FILTERS_ONLY = { guards: false, interceptors: false, filters: true };

/** Runs upstream root fields through the pipeline that Nest gives to the app's own. */
@Injectable()
export class UpstreamEnhancer {
  constructor(
    @Inject(ModulesContainer) private readonly modules: ModulesContainer,
    @Inject(ExternalContextCreator) private readonly contextCreator: ExternalContextCreator,
  ) {}

  async forEndpoint(endpoint: JoinedEndpoint): Promise<GuardRootField> {
    const guards = await buildGuards(endpoint, this.modules);
    const host = ScopedInstance.find(UpstreamResolver, this.modules.values());
    if (!host) throw new Error('UpstreamResolver is missing from the container.');
    return ({ upstream, field }, resolver) =>
      this.enhance(host, field, resolver, guards.get(upstream) ?? new UpstreamGuards());
  }

  private enhance(
    host: ScopedInstance<UpstreamResolver>,
    field: string,
    resolver: Resolver,
    guards: UpstreamGuards,
  ): Resolver {
    const shared = guards.shared && toHandler(field, resolver, guards.shared);
    if (shared && !host.isPerRequest) return this.createPipeline(host, shared);

    return async (...args) => {
      let pipeline: Resolver;
      try {
        // Nest's drivers always make the context an object.
        const contextId = this.enterRequest(args[2] as GraphQLContext);
        const instance = await host.forRequest(contextId);
        const handler = shared ?? toHandler(field, resolver, await guards.forRequest(contextId));
        pipeline = this.createPipeline(host, handler, { contextId, instance });
      } catch (error) {
        // A request-scoped constructor threw. Nest shows such errors to the filters too.
        const fail = (): never => {
          throw error;
        };
        pipeline = this.createPipeline(host, toHandler(field, fail, []), undefined, FILTERS_ONLY);
      }
      return pipeline(...args);
    };
  }

  private createPipeline(
    { wrapper }: ScopedInstance<UpstreamResolver>,
    handler: Resolver,
    scope?: RequestScope,
    steps?: typeof FILTERS_ONLY,
  ): Resolver {
    return this.contextCreator.create(
      scope?.instance ?? wrapper.instance,
      handler as (...args: unknown[]) => unknown,
      'resolve',
      undefined,
      undefined,
      scope?.contextId,
      wrapper.id,
      steps,
      'graphql',
    );
  }

  /** Shares one context id with the app's own resolvers, by pinning it where they look for it. */
  private enterRequest(context: GraphQLContext): ContextId {
    const contextId =
      context[REQUEST_CONTEXT_ID] ??
      context.req?.raw?.[REQUEST_CONTEXT_ID] ??
      ContextIdFactory.getByRequest(context, ['req']);
    if (!context[REQUEST_CONTEXT_ID]) {
      Object.defineProperty(context, REQUEST_CONTEXT_ID, { value: contextId });
    }
    const request: unknown = contextId.getParent ? contextId.payload : context;
    this.contextCreator.registerRequestProvider(request, contextId);
    return contextId;
  }
}

/** What `ExecutionContext.getHandler()` returns: a function named after the root field. */
function toHandler(field: string, resolver: Resolver, guards: readonly CanActivate[]): Resolver {
  const handler: Resolver = async (source, args, context, info) => {
    try {
      return await resolver(source, args, context, info);
    } catch (error) {
      // Nest logs every other kind of error, and a client that leaves is no fault.
      throw wasCancelled(error, context) ? new IntrinsicException(error.message) : error;
    }
  };
  Object.defineProperty(handler, 'name', { value: field });
  UseGuards(...guards)(UpstreamResolver.prototype, field, { value: handler });
  return handler;
}

function wasCancelled(error: unknown, context: unknown): error is GraphQLError {
  return (
    error instanceof GraphQLError &&
    error.extensions.code === 'UPSTREAM_UNAVAILABLE' &&
    clientSignal(context)?.aborted === true
  );
}
