import type { Type } from '@nestjs/common';
import {
  EXCEPTION_FILTERS_METADATA,
  GUARDS_METADATA,
  INTERCEPTORS_METADATA,
} from '@nestjs/common/constants.js';
import type { ContextId, ModulesContainer } from '@nestjs/core';
import type { Module } from '@nestjs/core/injector/module.js';
import { isArray, isObject } from '../../engine/values/objects.js';
import { toError } from '../../engine/values/to-error.js';
import { optionError } from '../../language/join-config-error.js';
import { ScopedInstance } from './scoped-instance.js';

/** Where Nest looks for each kind on a method, and what it then calls. */
export const ENHANCER_KINDS = {
  guard: { key: GUARDS_METADATA, method: 'canActivate' },
  interceptor: { key: INTERCEPTORS_METADATA, method: 'intercept' },
  filter: { key: EXCEPTION_FILTERS_METADATA, method: 'catch' },
} as const;

type Kind = keyof typeof ENHANCER_KINDS;

const KINDS: readonly Kind[] = ['guard', 'interceptor', 'filter'];

/** A guard, an interceptor or a filter: a class or an instance. */
export interface Enhancer {
  readonly kind: Kind;
  readonly value: unknown;
}

/** Those that decorators have put on a method or a class. */
export function enhancersOn(target: object): Enhancer[] {
  return KINDS.flatMap((kind) => {
    const values: unknown = Reflect.getMetadata(ENHANCER_KINDS[kind].key, target);
    return isArray(values) ? values.map((value) => ({ kind, value })) : [];
  });
}

/** The instances, unless one of them depends on the request. */
export function sharedInstances(built: readonly Enhancer[]): readonly Enhancer[] | undefined {
  return built.some(({ value }) => value instanceof ScopedInstance) ? undefined : built;
}

export function instancesFor(
  built: readonly Enhancer[],
  contextId: ContextId,
): Promise<Enhancer[]> {
  return Promise.all(
    built.map(async ({ kind, value }) =>
      value instanceof ScopedInstance
        ? checked(kind, await value.forRequest(contextId), String(value.wrapper.name))
        : { kind, value },
    ),
  );
}

/**
 * Nest builds the enhancers that it finds while it scans modules, which is before options exist.
 * This builds the rest at start-up, so that one that cannot be built stops it.
 */
export class EnhancerBuilder {
  private readonly built = new Map<unknown, ScopedInstance<unknown>>();

  constructor(
    private readonly container: ModulesContainer,
    /** The module that names them: a `forRoot`, a `forFeature`, or that of a provider. */
    private readonly home: Module,
  ) {}

  /** @param owner What they are on, for an error. */
  async build(enhancers: readonly Enhancer[], owner: string): Promise<Enhancer[]> {
    const built: Enhancer[] = [];
    for (const { kind, value } of enhancers) {
      try {
        built.push(isClass(value) ? await this.ofClass(kind, value) : checked(kind, value, 'It'));
      } catch (error) {
        throw optionError(
          `${kind === 'interceptor' ? 'An' : 'A'} ${kind} of ${owner} cannot be built. It must be a provider, or depend only ` +
            `on what the module that imports GraphQLJoinModule can inject.\n\n${toError(error).message}`,
        );
      }
    }
    return built;
  }

  private async ofClass(kind: Kind, type: Type<unknown>): Promise<Enhancer> {
    const modules = [...this.container.values()];
    const importer = modules.find(({ imports }) => imports.has(this.home)) ?? this.home;
    const scoped =
      this.built.get(type) ??
      ScopedInstance.findEnhancer(type, this.home) ??
      ScopedInstance.findOverridden(type, modules) ??
      ScopedInstance.find(type, [importer, ...modules]) ??
      (await this.create(kind, type, importer));
    this.built.set(type, scoped);
    return scoped.isPerRequest
      ? { kind, value: scoped }
      : checked(kind, scoped.wrapper.instance, type.name);
  }

  private async create(
    kind: Kind,
    type: Type<unknown>,
    importer: Module,
  ): Promise<ScopedInstance<unknown>> {
    const { home } = this;
    try {
      return await ScopedInstance.createEnhancer(type, kind, home, importer);
    } catch (error) {
      // The dependencies may come from the `imports` of forRootAsync instead.
      return ScopedInstance.createEnhancer(type, kind, home, home).catch(() => {
        throw error;
      });
    }
  }
}

function isClass(value: unknown): value is Type<unknown> {
  return typeof value === 'function';
}

// Nest leaves out a guard that has no `canActivate`, which would let every call through.
function checked(kind: Kind, value: unknown, name: string): Enhancer {
  const { method } = ENHANCER_KINDS[kind];
  if (isObject(value) && typeof value[method] === 'function') return { kind, value };
  throw new TypeError(`${name} has no ${method} method.`);
}
