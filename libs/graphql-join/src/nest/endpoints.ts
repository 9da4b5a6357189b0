import type { ModulesContainer } from '@nestjs/core';
import type { Module } from '@nestjs/core/injector/module.js';
import {
  AbstractGraphQLDriver,
  GRAPHQL_MODULE_OPTIONS,
  type GqlModuleOptions,
} from '@nestjs/graphql';
import { isObject } from '../engine/values/objects.js';
import { optionError } from '../language/join-config-error.js';
import type { JoinDefinitions } from '../schema/options.js';
import { FEATURE_OPTIONS, ROOT_OPTIONS } from './graphql-join.module-definition.js';
import {
  checkCommonOptions,
  checkRootOptions,
  type DecoratorsByField,
  type GraphQLJoinFeatureOptions,
  type GraphQLJoinModuleOptions,
} from './graphql-join.options.js';

/** One `GraphQLModule`. */
interface Endpoint {
  readonly path: string;
  /** `path` with the app's global prefix, if the endpoint uses it. */
  readonly servedPath: string;
  readonly driver: AbstractGraphQLDriver;
  readonly graphqlModule: Module;
}

/** A `GraphQLModule`, with the `forRoot` and the `forFeature`s that extend it. */
export interface JoinedEndpoint extends Endpoint {
  readonly joinModule: Module;
  readonly options: GraphQLJoinModuleOptions;
  readonly features: JoinDefinitions[];
  /** Each `decorators` option, with the `forRoot` or `forFeature` that has it. */
  readonly decorators: { readonly module: Module; readonly byField: DecoratorsByField }[];
}

export function findJoinedEndpoints(
  modules: ModulesContainer,
  globalPrefix: string,
): JoinedEndpoint[] {
  const roots = findOptions<GraphQLJoinModuleOptions>(modules, ROOT_OPTIONS);
  if (roots.length === 0) {
    throw optionError(
      'GraphQLJoinModule is imported without its options. Import GraphQLJoinModule.forRoot() ' +
        'or forRootAsync() once, beside GraphQLModule: forFeature() only adds joins to it.',
    );
  }
  const endpoints = findEndpoints(modules, globalPrefix);
  if (endpoints.length === 0) {
    throw optionError(
      'GraphQLJoinModule has no endpoint to extend. Import GraphQLModule.forRoot() beside it.',
    );
  }

  const joined: JoinedEndpoint[] = [];
  for (const { module, options } of roots) {
    checkRootOptions(options);
    const endpoint = select(endpoints, options.path, 'forRoot');
    if (joined.some(({ driver }) => driver === endpoint.driver)) {
      throw optionError(
        `GraphQLJoinModule.forRoot() is imported twice for "${endpoint.path}". ` +
          'Import it once, and add more joins with forFeature().',
      );
    }
    const decorators = [{ module, byField: options.decorators ?? {} }];
    joined.push({ ...endpoint, joinModule: module, options, features: [], decorators });
  }
  for (const { module, options } of findOptions<GraphQLJoinFeatureOptions>(
    modules,
    FEATURE_OPTIONS,
  )) {
    checkCommonOptions('forFeature', options);
    const { path, decorators = {}, ...definitions } = options;
    const endpoint = select(joined, path, 'forFeature');
    endpoint.features.push(definitions);
    endpoint.decorators.push({ module, byField: decorators });
  }
  return joined;
}

function findEndpoints(modules: ModulesContainer, globalPrefix: string): Endpoint[] {
  return findOptions<GqlModuleOptions>(modules, GRAPHQL_MODULE_OPTIONS).flatMap(
    ({ module, options }) => {
      const driver: unknown = module.providers.get(AbstractGraphQLDriver)?.instance;
      if (!isDriver(driver)) return [];
      const path = normalize(options.path ?? '/graphql');
      const servedPath = options.useGlobalPrefix ? normalize(`${globalPrefix}/${path}`) : path;
      return [{ path, servedPath, driver, graphqlModule: module }];
    },
  );
}

function isDriver(value: unknown): value is AbstractGraphQLDriver {
  return isObject(value) && 'generateSchema' in value;
}

function findOptions<Options>(
  modules: ModulesContainer,
  token: string,
): { module: Module; options: Options }[] {
  return [...modules.values()]
    .filter((module) => module.hasProvider(token))
    .map((module) => ({ module, options: module.getProviderByKey<Options>(token).instance }));
}

function select<T extends Endpoint>(endpoints: T[], path: string | undefined, method: string): T {
  const wanted = path === undefined ? undefined : normalize(path);
  const [match, ...others] = endpoints.filter(
    (endpoint) => wanted === undefined || [endpoint.path, endpoint.servedPath].includes(wanted),
  );
  if (match && others.length === 0) return match;
  const paths = endpoints.map(({ servedPath }) => `"${servedPath}"`).join(', ');
  throw optionError(
    path === undefined
      ? `There are several GraphQL endpoints. Set "path" of ${method} to one of ${paths}.`
      : `"path" of ${method} must be one of ${paths}, but got "${path}".`,
  );
}

function normalize(path: string): string {
  return `/${path.split('/').filter(Boolean).join('/')}`;
}
