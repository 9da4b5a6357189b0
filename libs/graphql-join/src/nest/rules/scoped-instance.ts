import type { ContextId } from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import type { Type } from '@nestjs/common';

const injector = new Injector();

/** A class in Nest's container: one instance for the app, or one for each request. */
export class ScopedInstance<T> {
  private constructor(
    readonly wrapper: InstanceWrapper<T>,
    private readonly collection: Module['providers'],
    private readonly dependencySource: Module,
  ) {}

  /** Finds the class among the providers of the first module that has it. */
  static find<T>(type: Type<T>, modules: Iterable<Module>): ScopedInstance<T> | undefined {
    const module = [...modules].find((candidate) => candidate.hasProvider(type));
    return module && new ScopedInstance(module.getProviderByKey<T>(type), module.providers, module);
  }

  /** Finds an enhancer that Nest has built for a class of this module. */
  static findEnhancer(type: Type<unknown>, module: Module): ScopedInstance<unknown> | undefined {
    const wrapper = module.injectables.get(type);
    return wrapper && new ScopedInstance(wrapper, module.injectables, module);
  }

  /** Finds what a test has put in the class's place with `overrideGuard` or the like. */
  static findOverridden<T>(
    type: Type<T>,
    modules: Iterable<Module>,
  ): ScopedInstance<unknown> | undefined {
    return [...modules]
      .map((module) => ScopedInstance.findEnhancer(type, module))
      .find((found) => found && found.wrapper.metatype !== type);
  }

  /**
   * Builds an enhancer as `@UseGuards` in `dependencySource` would. `ModuleRef.create` would not do: it
   * runs no life-cycle hook, and on early Nest 11 it hangs on a request-scoped dependency.
   */
  static async createEnhancer<T>(
    type: Type<T>,
    kind: 'guard' | 'interceptor' | 'filter',
    home: Module,
    dependencySource: Module,
  ): Promise<ScopedInstance<T>> {
    home.addInjectable(type, kind);
    // It was just added under its class. Loading its prototype may replace it, so it is read twice.
    const current = (): InstanceWrapper<T> => home.injectables.get(type) as InstanceWrapper<T>;
    injector.loadPrototype(current(), home.injectables);
    const wrapper = current();
    try {
      await injector.loadInstance(wrapper, home.injectables, dependencySource);
    } catch (error) {
      // A half-built one would break the next attempt, and the app's shutdown.
      home.injectables.delete(type);
      throw error;
    }
    return new ScopedInstance(wrapper, home.injectables, dependencySource);
  }

  get isPerRequest(): boolean {
    return !this.wrapper.isDependencyTreeStatic() || this.wrapper.isTransient;
  }

  async forRequest(contextId: ContextId): Promise<T> {
    const { wrapper, dependencySource, collection } = this;
    if (!this.isPerRequest) return wrapper.instance;
    return injector.loadPerContext(
      wrapper.instance,
      dependencySource,
      collection,
      contextId,
      wrapper,
    );
  }
}
