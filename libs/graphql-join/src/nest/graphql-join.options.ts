import type { CanActivate, Type } from '@nestjs/common';
import { isObject } from '../engine/values/objects.js';
import { aString, anObject, listOf, mustBe, throwIfAny } from '../schema/expectations.js';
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

const guards = listOf(
  mustBe(
    'a guard class or instance',
    (value) => typeof value === 'function' || isGuardInstance(value),
  ),
);

export function checkRootOptions(options: GraphQLJoinModuleOptions): void {
  checkCommonOptions('forRoot', options);
  throwIfAny(
    [...guardsByUpstream(options)].flatMap(([name, list]) =>
      guards(list, `upstreams.${name}.guards`),
    ),
  );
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

export function checkCommonOptions(method: string, options: { path?: unknown }): void {
  throwIfAny(anObject(options, `${method}(options)`));
  if (options.path !== undefined) throwIfAny(aString(options.path, 'path'));
}
