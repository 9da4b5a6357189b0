import type { CanActivate, Type } from '@nestjs/common';
import { inspect } from 'node:util';
import { optionError } from '../language/join-config-error.js';
import type { JoinDefinitions, JoinOptions, UpstreamOptions } from '../schema/options.js';

export type Guard = Type<CanActivate> | CanActivate;

export type GuardedUpstreamOptions = UpstreamOptions & {
  /** Run after the global guards on each of this upstream's root fields, also through a join. */
  guards?: readonly Guard[];
};

export interface GraphQLJoinModuleOptions extends JoinOptions<GuardedUpstreamOptions> {
  /** The `path` of the `GraphQLModule` to extend, when the app has several. */
  path?: string;
}

export interface GraphQLJoinFeatureOptions extends JoinDefinitions {
  /** The endpoint that these joins belong to, when `forRoot` extends several. */
  path?: string;
}

/** The options that are checked here. The core checks all others. */
export const NEST_OPTIONS = { root: ['path'], upstream: ['guards'] } as const;

const FEATURE_OPTIONS = ['typeDefs', 'resolvers', 'path'];

export function checkRootOptions(options: GraphQLJoinModuleOptions): void {
  checkCommonOptions('forRoot', options);
  for (const [name, guards] of guardsByUpstream(options)) {
    const option = `upstreams.${name}.guards`;
    if (!Array.isArray(guards)) throw mustBe(option, 'an array of guards', guards);
    for (const [index, guard] of guards.entries()) {
      if (typeof guard !== 'function' && !isGuardInstance(guard)) {
        throw mustBe(`${option}[${index}]`, 'a guard class or instance', guard);
      }
    }
  }
}

export function checkFeatureOptions(options: GraphQLJoinFeatureOptions): void {
  checkCommonOptions('forFeature', options);
  const unknown = Object.keys(options).find((name) => !FEATURE_OPTIONS.includes(name));
  if (unknown !== undefined) {
    throw optionError(
      `Unknown option "${unknown}" of forFeature, which takes only ${FEATURE_OPTIONS.join(', ')}.`,
    );
  }
}

/** Leaves out the upstreams that have no `guards` option, or that are ill-typed. */
export function guardsByUpstream(options: GraphQLJoinModuleOptions): Map<string, readonly Guard[]> {
  return new Map(
    Object.entries(options.upstreams ?? {}).flatMap(([name, upstream]) =>
      upstream?.guards === undefined ? [] : [[name, upstream.guards]],
    ),
  );
}

export function isGuardInstance(value: unknown): value is CanActivate {
  return isObject(value) && 'canActivate' in value && typeof value.canActivate === 'function';
}

function checkCommonOptions(method: string, options: unknown): void {
  if (!isObject(options)) {
    throw optionError(`The options of ${method} must be an object, but got ${show(options)}.`);
  }
  if ('path' in options && options.path !== undefined && typeof options.path !== 'string') {
    throw mustBe('path', 'a string', options.path);
  }
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function mustBe(option: string, expected: string, value: unknown): Error {
  return optionError(`Option "${option}" must be ${expected}, but got ${show(value)}.`);
}

function show(value: unknown): string {
  return inspect(value, { depth: -1 });
}
