import type { ModulesContainer } from '@nestjs/core';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import { type GqlModuleOptions, PARAM_ARGS_METADATA } from '@nestjs/graphql';
import { GqlParamtype } from '@nestjs/graphql/dist/enums/gql-paramtype.enum.js';
import { ResolversExplorerService } from '@nestjs/graphql/dist/services/resolvers-explorer.service.js';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { isObject } from '../../engine/values/objects.js';
import type { Field } from '../../language/join.js';
import { STANDARD_ROOTS } from '../../schema/root-types.js';
import type { JoinedEndpoint } from '../endpoints.js';
import { EnhancerBuilder, enhancersOn } from '../rules/enhancers.js';
import { Handler, copyMetadata, dressAs } from '../rules/handler.js';
import type { Pipelines } from '../rules/pipelines.js';
import { type DeclaredField, misdeclared, typeNameOf } from './declared-field.js';
import { type Class, lineage } from './type-classes.js';

interface ComputedField extends DeclaredField {
  readonly parentType: string | (() => unknown);
  readonly selectionSet?: string;
}

/** A `@Computed` method of one provider, ready to be called as a resolver. */
export interface ComputedMethod {
  readonly typeName: string;
  readonly field: ComputedField;
  readonly provider: Class;
  readonly resolve: Resolver;
  readonly isGuarded: boolean;
  /** Lets the guards of the method and of its `decorators` see the metadata of both. */
  readonly shareMetadata: (decorated: Handler) => Promise<void>;
}

interface Setting {
  readonly endpoint: JoinedEndpoint;
  readonly modules: ModulesContainer;
  readonly pipelines: Pipelines;
}

const computedByClass = new Map<Class, ComputedField[]>();

export function declareComputed(field: ComputedField): void {
  computedByClass.set(field.owner, [...(computedByClass.get(field.owner) ?? []), field]);
}

/** Those of the modules in which the endpoint looks for resolvers. */
export async function findComputedMethods(
  setting: Setting,
  options: GqlModuleOptions,
): Promise<ComputedMethod[]> {
  if (computedByClass.size === 0) return [];
  const explorer = explorerOf(setting.endpoint);
  const methods: ComputedMethod[] = [];
  const seen = new Set<unknown>();
  for (const module of explorer.getModules(setting.modules, options.include ?? [], true)) {
    for (const wrapper of module.providers.values()) {
      const instance: unknown = wrapper.instance;
      if (!isObject(instance) || wrapper.isAlias) continue;
      // Through the prototype, as a provider may be a proxy that throws on any property.
      const prototype: unknown = Object.getPrototypeOf(instance);
      const provider = isObject(prototype) ? prototype.constructor : undefined;
      if (!provider || seen.has(provider)) continue;
      seen.add(provider);
      for (const field of computedOf(provider)) {
        methods.push(await bind(setting, options, { field, provider, module, wrapper, instance }));
      }
    }
  }
  return methods;
}

function computedOf(provider: Class): ComputedField[] {
  const all = lineage(provider).flatMap((owner) => computedByClass.get(owner) ?? []);
  return all.filter(
    ({ member, owner }) => all.find((each) => each.member === member)?.owner === owner,
  );
}

function explorerOf({ graphqlModule }: JoinedEndpoint): ResolversExplorerService {
  return graphqlModule.getProviderByKey<ResolversExplorerService>(ResolversExplorerService)
    .instance;
}

interface Found {
  readonly field: ComputedField;
  readonly provider: Class;
  readonly module: Module;
  readonly wrapper: InstanceWrapper;
  readonly instance: Record<string, unknown>;
}

async function bind(
  { endpoint, modules, pipelines }: Setting,
  { buildSchemaOptions = {}, fieldResolverEnhancers = [] }: GqlModuleOptions,
  { field, provider, module, wrapper, instance }: Found,
): Promise<ComputedMethod> {
  const { parentType, member, fieldName } = field;
  const typeName =
    typeof parentType === 'string'
      ? parentType
      : typeNameOf(parentType(), field, buildSchemaOptions);
  // `provider` was read from this prototype, and the decorator has checked that the member is a method.
  const prototype = provider.prototype as Record<string, Resolver>;
  const method = prototype[member] as Resolver;
  const ofClass = enhancersOn(provider).filter(({ value }) => typeof value === 'function');
  const enhancers = [...ofClass, ...enhancersOn(method)];
  if (wrapper.isNotMetatype && enhancers.some(({ value }) => typeof value === 'function')) {
    throw misdeclared(
      field,
      'Nest builds no enhancer for a provider from useValue or useFactory; provide the class',
    );
  }

  const isPerRequest = !wrapper.isDependencyTreeStatic();
  const resolver = { type: typeName, name: fieldName, methodName: member };
  const guards = enhancers.filter(({ kind }) => kind === 'guard');
  const nestRunsGuards = fieldResolverEnhancers.includes('guards') || isRootName(typeName);
  const isGuarded = nestRunsGuards || enhancersOn(provider).length + guards.length > 0;

  const resolverFor = async (callback: Resolver): Promise<Resolver> => {
    // It is what Nest would put on the field, were the method a `@ResolveField`.
    const resolve = explorerOf(endpoint).createContextCallback(
      instance,
      { [member]: callback },
      wrapper,
      module,
      resolver,
      isPerRequest,
      (own: Resolver) => (callback === method ? own : callback),
    ) as Resolver;
    if (nestRunsGuards || !isGuarded) return resolve;

    // Nest would skip these in silence.
    const handler = new Handler(member);
    handler.resolver = resolve;
    copyMetadata(callback, handler.method);
    const built = await new EnhancerBuilder(modules, module).build(
      guards,
      `${provider.name}.${member}`,
    );
    return pipelines.withOnly(handler, built, instance);
  };

  let current = await resolverFor(method);
  const shareMetadata = async (decorated: Handler): Promise<void> => {
    for (const key of Reflect.getMetadataKeys(method)) {
      Reflect.defineMetadata(key, Reflect.getMetadata(key, method), decorated.method);
    }
    // The method itself stays as it is, since other apps and endpoints share its class.
    const standIn: Resolver = function (this: unknown, ...args) {
      return method.apply(this, args);
    };
    const named = { name: member, method: decorated.method };
    current = await resolverFor(dressAs(standIn, named, enhancersOn(method)));
  };
  const resolve: Resolver = (...args) => current(...args);
  return { typeName, field, provider, resolve, isGuarded, shareMetadata };
}

/** Nest runs a method of these types as a root resolver: with all enhancers, and no field middleware. */
export function isRootName(typeName: string): boolean {
  return Object.values<string>(STANDARD_ROOTS).includes(typeName);
}

/** `@Args` declares an argument of a `@ResolveField`, so it is easy to expect that here. */
export function checkArguments({ field, provider }: ComputedMethod, args: Field['args']): void {
  const parameters: unknown = Reflect.getMetadata(PARAM_ARGS_METADATA, provider, field.member);
  for (const [key, parameter] of Object.entries(parameters ?? {})) {
    const name = key.startsWith(`${GqlParamtype.ARGS}:`) && isObject(parameter) && parameter.data;
    if (typeof name !== 'string' || args.some((each) => each.name === name)) continue;
    throw misdeclared(
      field,
      `@Args reads "${name}", so declare it in the options, as in args: '${name}: String'`,
    );
  }
}
