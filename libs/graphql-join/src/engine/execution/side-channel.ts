import type { DocumentNode, GraphQLError, OperationDefinitionNode } from 'graphql';
import type { Args } from '../values/arguments.js';
import { isObject } from '../values/objects.js';

/**
 * What passes between a server and the engine, and fits in no resolver: the client's own variables
 * on the way in, and errors beside data on the way out. A server's adapter opens one for a request.
 */
export class SideChannel {
  private readonly sources: (() => GraphQLError[])[] = [];

  constructor(
    readonly document: DocumentNode,
    readonly variables: Readonly<Args> | undefined,
  ) {}

  /** `source` is asked once, when the result is ready. */
  listen(source: () => GraphQLError[]): void {
    this.sources.push(source);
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
