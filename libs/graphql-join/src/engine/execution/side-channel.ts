import type {
  DocumentNode,
  GraphQLError,
  GraphQLResolveInfo,
  OperationDefinitionNode,
} from 'graphql';
import type { Args } from '../values/arguments.js';
import { isObject } from '../values/objects.js';

type Path = GraphQLResolveInfo['path'];

/**
 * What passes between a server and the engine, and fits in no resolver: the client's own variables
 * on the way in, and on the way out errors beside data and finished rows. A server's adapter opens
 * one for a request.
 */
export class SideChannel {
  /** The server lets `placeCopies` finish its result before anything reads it. */
  takesCopies = false;
  /** Nothing can change the result, so one copy may stand in many places of it. */
  mayShareCopies = false;
  /** The server works out a cache policy from the resolvers that run. */
  readsCacheHints = false;
  private readonly copies: { path: Path; value: unknown }[] = [];
  private readonly sources: (() => GraphQLError[])[] = [];

  constructor(
    readonly document: DocumentNode,
    readonly variables: Readonly<Args> | undefined,
  ) {}

  /** `source` is asked once, when the result is ready. */
  listen(source: () => GraphQLError[]): void {
    this.sources.push(source);
  }

  place(path: Path, value: unknown): void {
    this.copies.push({ path, value });
  }

  /** Puts each copy where the executor has left an empty value, unless an error has nulled that place. */
  placeCopies(data: unknown): void {
    const at = (path: Path | undefined): unknown => {
      const holder = path && at(path.prev);
      return !path ? data : isObject(holder) ? holder[path.key] : undefined;
    };
    for (const { path, value } of this.copies.splice(0)) {
      const holder = at(path.prev);
      if (isObject(holder)) holder[path.key] = value;
    }
  }

  /** The errors since the last time, as a subscription has a result for each event. */
  takeErrors(): GraphQLError[] {
    return this.sources.splice(0).flatMap((source) => source());
  }
}

const channels = new WeakMap<object, SideChannel>();

/** `owner` is the request's own: its context, or its copy of the operation. */
export function openSideChannel(owner: object, channel: SideChannel): SideChannel {
  channels.set(owner, channel);
  return channel;
}

export function sideChannelOf(
  context: unknown,
  operation: OperationDefinitionNode,
): SideChannel | undefined {
  const channel =
    channels.get(operation) ?? (isObject(context) ? channels.get(context) : undefined);
  // A resolver may execute another operation with its context, and that has paths of its own.
  return channel?.document.definitions.includes(operation) ? channel : undefined;
}
