import type { CanActivate, Type } from '@nestjs/common';
import { isObject } from '../engine/values/objects.js';
import { aString, anObject, listOf, mapOf, mustBe, throwIfAny } from '../schema/expectations.js';
import type { JoinDefinitions, JoinOptions, UpstreamOptions } from '../schema/options.js';

type Guard = Type<CanActivate> | CanActivate;

export type GuardedUpstreamOptions = UpstreamOptions & {
  /** Run after the global guards on each of this upstream's root fields, also through a join. */
  guards?: readonly Guard[];
};

export type DecoratorsByField = Readonly<Record<string, readonly MethodDecorator[]>>;

interface WithDecorators {
  /**
   * Field → Nest method decorators, for the fields of upstreams and joins:
   * `{ 'Query.books': [Public()], 'Mutation.*': [Roles('admin')], 'User.email': [UseGuards(Owner)] }`.
   */
  decorators?: DecoratorsByField;
}

export interface GraphQLJoinModuleOptions
  extends JoinOptions<GuardedUpstreamOptions>, WithDecorators {
  /** The `path` of the `GraphQLModule` to extend, when the app has several. */
  path?: string;
}

export interface GraphQLJoinFeatureOptions extends JoinDefinitions, WithDecorators {
  /** The endpoint that these joins belong to, when `forRoot` extends several. */
  path?: string;
}

/** The options that are checked here. The core checks all others. */
export const NEST_OPTIONS = { root: ['path', 'decorators'], upstream: ['guards'] } as const;

const guards = listOf(
  mustBe(
    'a guard class or instance',
    (value) => typeof value === 'function' || isGuardInstance(value),
  ),
);

const decorators = mapOf(
  listOf(mustBe('a decorator, like Public()', (value) => typeof value === 'function')),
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

function isGuardInstance(value: unknown): value is CanActivate {
  return isObject(value) && typeof value.canActivate === 'function';
}

export function checkCommonOptions(
  method: string,
  options: { path?: unknown; decorators?: unknown },
): void {
  throwIfAny(anObject(options, `${method}(options)`));
  if (options.path !== undefined) throwIfAny(aString(options.path, 'path'));
  if (options.decorators !== undefined) throwIfAny(decorators(options.decorators, 'decorators'));
}
