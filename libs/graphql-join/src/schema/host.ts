import type { GraphQLSchema } from 'graphql';
import type { EngineSettings, Log } from '../engine/settings.js';
import type { GuardRootField } from '../engine/fetch/upstream.js';
import type { DirectCaller } from './direct-caller.js';
import type { Joined } from './join-upstreams.js';
import type { JoinDefinitions } from './options.js';

/** What a framework adds to the user's options. */
export interface Host {
  /** The app's own schema: one more in-process upstream, whose resolvers are never enhanced. */
  readonly ownSchema?: GraphQLSchema;
  /** Joins from elsewhere than the options, such as feature modules and decorators. */
  readonly definitions?: readonly JoinDefinitions[];
  /** More of them, which can be written only once the upstreams' types are known. */
  readonly definitionsOn?: (upstreams: GraphQLSchema) => readonly JoinDefinitions[];
  /** Puts guards and the like around each root field of the named upstreams. */
  readonly guard?: GuardRootField;
  /** Asked only once requests come, so the host may put its rules on the finished schema. */
  readonly hasRule?: EngineSettings['hasRule'];
  /** Option names that the host reads and checks itself. */
  readonly ownOptions?: { readonly root: readonly string[]; readonly upstream: readonly string[] };
  /** Receives warnings when the options have no `onWarning`. */
  readonly warn: Log;
  /** Receives the causes of upstream faults. */
  readonly log: Log;
}

export interface Gateway extends Joined {
  /** One for each named upstream. */
  readonly callers: readonly DirectCaller[];
  /** Lets calls in flight finish, then closes every connection. */
  close(): Promise<void>;
}

/** The host outside any framework. */
export const CONSOLE: Host = {
  warn: (message) => console.warn(message),
  log: (message) => console.error(message),
};
