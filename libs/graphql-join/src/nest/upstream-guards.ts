import type { CanActivate, Type } from '@nestjs/common';
import type { ContextId, ModulesContainer } from '@nestjs/core';
import type { Module } from '@nestjs/core/injector/module.js';
import { optionError } from '../language/join-config-error.js';
import type { JoinedEndpoint } from './endpoints.js';
import { guardsByUpstream, isGuardInstance } from './graphql-join.options.js';
import { ScopedInstance } from './scoped-instance.js';

type BuiltGuard = CanActivate | ScopedInstance<CanActivate>;

/** The `guards` of one upstream, ready to run. */
export class UpstreamGuards {
  constructor(private readonly guards: readonly BuiltGuard[] = []) {}

  /** The instances, unless one of them depends on the request. */
  get shared(): readonly CanActivate[] | undefined {
    return this.guards.every(isGuardInstance) ? this.guards : undefined;
  }

  forRequest(contextId: ContextId): Promise<CanActivate[]> {
    return Promise.all(
      this.guards.map(async (guard) =>
        isGuardInstance(guard)
          ? guard
          : checked(await guard.forRequest(contextId), String(guard.wrapper.name)),
      ),
    );
  }
}

/** Builds the guards of every upstream, so that one that cannot be built stops start-up. */
export async function buildGuards(
  { options, joinModule }: JoinedEndpoint,
  modules: ModulesContainer,
): Promise<Map<string, UpstreamGuards>> {
  const byClass = new Map<Type<CanActivate>, BuiltGuard>();
  const byUpstream = new Map<string, UpstreamGuards>();
  for (const [upstream, guards] of guardsByUpstream(options)) {
    try {
      const built: BuiltGuard[] = [];
      for (const guard of guards) {
        if (typeof guard !== 'function') built.push(guard);
        else {
          const instance = byClass.get(guard) ?? (await build(guard, joinModule, modules));
          byClass.set(guard, instance);
          built.push(instance);
        }
      }
      byUpstream.set(upstream, new UpstreamGuards(built));
    } catch (error) {
      throw optionError(
        `A guard of upstream "${upstream}" cannot be built. It must be a provider, or depend only ` +
          'on what the module that imports GraphQLJoinModule can inject.\n\n' +
          (error instanceof Error ? error.message : String(error)),
      );
    }
  }
  return byUpstream;
}

async function build(
  type: Type<CanActivate>,
  joinModule: Module,
  container: ModulesContainer,
): Promise<BuiltGuard> {
  const modules = [...container.values()];
  const importer = modules.find(({ imports }) => imports.has(joinModule)) ?? joinModule;
  const guard =
    ScopedInstance.find(type, [importer, ...modules]) ?? (await create(type, importer, joinModule));
  if (!guard.isPerRequest) return checked(guard.wrapper.instance, type.name);
  return guard;
}

async function create(
  type: Type<CanActivate>,
  importer: Module,
  joinModule: Module,
): Promise<ScopedInstance<CanActivate>> {
  try {
    return await ScopedInstance.createGuard(type, joinModule, importer);
  } catch (error) {
    // The dependencies may come from the `imports` of forRootAsync instead.
    return ScopedInstance.createGuard(type, joinModule, joinModule).catch(() => {
      throw error;
    });
  }
}

// Nest leaves out a guard that has no `canActivate`, which would let every call through.
function checked(guard: unknown, name: string): CanActivate {
  if (isGuardInstance(guard)) return guard;
  throw new TypeError(`${name} has no canActivate method.`);
}
