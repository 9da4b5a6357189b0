import { defaultMergedResolver } from '@graphql-tools/delegate';
import type { Executor } from '@graphql-tools/utils';
import type { GraphQLSchema } from 'graphql';
import type { GuardRootField } from '../engine/fetch/upstream.js';
import type { EngineSettings, Log } from '../engine/settings.js';
import { toError } from '../engine/values/to-error.js';
import { optionError } from '../language/join-config-error.js';
import { readSchema } from '../language/read-schema.js';
import { delegatedSource, resolversOf, type GraphQLTools } from '../upstreams/delegated.js';
import { localExecutor } from '../upstreams/local-executor.js';
import type { RemoteSource } from '../upstreams/remote.js';
import type { Request } from '../upstreams/requests.js';
import { clientCancellation, clientSignal } from '../upstreams/transport/client-request.js';
import { introspect } from '../upstreams/transport/introspect.js';
import {
  connectToServer,
  type ServerConnection,
} from '../upstreams/transport/server-connection.js';
import type { UpstreamOptions, UrlUpstream } from './options.js';

/** An upstream as it is before merging. Without `send`, its schema is run in this process. */
export interface Source extends Partial<RemoteSource> {
  readonly name: string;
  readonly schema: GraphQLSchema;
  readonly guard?: GuardRootField;
  /** The app's own schema, which keeps its implementation and its root type names. */
  readonly isOwn?: boolean;
  /** Maps the `__typename` of a reply to its name in `schema`. */
  readonly prefixed?: (typeName: string) => string;
  /** Calls the upstream in its own names, before any transform. */
  readonly direct?: (request: Request) => unknown;
}

export interface SourceContext {
  readonly settings: EngineSettings;
  readonly tools?: GraphQLTools;
  readonly warn?: Log;
  /** Collects the connections that are opened, so that they can be closed. */
  readonly connections: ServerConnection[];
}

export async function openSource(
  name: string,
  options: UpstreamOptions,
  context: SourceContext,
): Promise<Source> {
  const { settings, tools } = context;
  const transforms = [...(options.transforms ?? [])];
  const isDelegated = transforms.length > 0 || tools !== undefined;

  if ('schema' in options) {
    const { schema } = options;
    const direct = localExecutor(schema);
    // graphql-tools' `Executor` is generic in a result type that nobody can check.
    const executor = direct as Executor;
    if (isDelegated)
      return { name, direct, ...delegatedSource({ schema, executor, transforms }, tools) };
    // A schema that delegates puts its own paths on errors, so it has to be executed by itself.
    const delegates = resolversOf(schema).includes(defaultMergedResolver);
    return delegates ? { name, direct, schema, send: direct } : { name, direct, schema };
  }

  const { plain, executor } =
    'executor' in options ? withSignal(options.executor) : connect(name, options, context);
  const { sdl } = options;
  const warn: Log = (message) =>
    context.warn?.(`graphql-join warning for the schema of upstream "${name}": ${message}`);
  const schema = sdl
    ? asOption(`upstreams.${name}.sdl`, () => readSchema(sdl, warn))
    : await introspect(name, plain, settings, warn);
  const direct = (request: Request): unknown => executor(request);
  const remote: RemoteSource = isDelegated
    ? delegatedSource({ schema, executor, transforms }, tools)
    : { schema, send: direct };
  const { transactional: isTransactional } = options;
  if (isTransactional && remote.lookupsPerCall === 1) {
    throw optionError(
      `"upstreams.${name}.transactional" cannot hold, as "graphqlTools", or a transform that does more than rename, filter or wrap, sends each mutation field by itself. Take one of them out.`,
    );
  }
  return { name, direct, ...remote, isTransactional, isElsewhere: true };
}

interface Executors {
  readonly plain: Executor;
  /** Its calls end when the client goes away. */
  readonly executor: Executor;
}

function withSignal(plain: Executor): Executors {
  return {
    plain,
    executor: (request) => plain({ ...request, signal: clientSignal(request.context) }),
  };
}

function connect(
  name: string,
  options: UrlUpstream,
  { settings, connections }: SourceContext,
): Executors {
  const connection = asOption(`upstreams.${name}`, () => connectToServer(name, options, settings));
  connections.push(connection);
  const plain = connection.executor;
  return { plain, executor: (request) => plain(request, clientCancellation(request.context)) };
}

function asOption<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw optionError(`"${path}" cannot be used. ${toError(error).message}`);
  }
}
