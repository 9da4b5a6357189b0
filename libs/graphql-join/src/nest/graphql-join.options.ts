import { inspect } from 'node:util';
import type { CanActivate, Type } from '@nestjs/common';
import { isObject } from '../engine/values/objects.js';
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

/** Leaves out the upstreams that have no `guards` option, or that are ill-typed. */
export function guardsByUpstream(options: GraphQLJoinModuleOptions): Map<string, readonly Guard[]> {
  return new Map(
    Object.entries(options.upstreams ?? {}).flatMap(([name, upstream]) =>
      upstream?.guards === undefined ? [] : [[name, upstream.guards]],
    ),
  );
}

export function isGuardInstance(value: unknown): value is CanActivate {
  return isObject(value) && typeof value.canActivate === 'function';
}

export function checkCommonOptions(method: string, options: unknown): void {
  if (!isObject(options)) {
    throw optionError(`The options of ${method} must be an object, but got ${show(options)}.`);
  }
  if (options.path !== undefined && typeof options.path !== 'string') {
    throw mustBe('path', 'a string', options.path);
  }
}

function mustBe(option: string, expected: string, value: unknown): Error {
  return optionError(`"${option}" must be ${expected}, but got ${show(value)}.`);
}

/** Never the text of a string, which may be a URL with credentials. */
function show(value: unknown): string {
  return typeof value === 'string' ? 'a string' : inspect(value, { depth: -1 });
}
