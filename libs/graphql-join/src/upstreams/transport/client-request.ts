import { EventEmitter, setMaxListeners } from 'node:events';
import { isRecord } from '../../engine/values/objects.js';

type Fields = Record<string, unknown>;

const signals = new WeakMap<EventEmitter, AbortSignal>();

/**
 * A signal that aborts when the client of a GraphQL context goes away before it has its response.
 * Undefined for a context that holds no request.
 */
export function clientSignal(context: unknown): AbortSignal | undefined {
  if (!isRecord(context)) return undefined;
  const request = findRequest(context);
  if (!request) return undefined;
  // Fastify's request does not lead to its response, and a WebSocket has none.
  const channel =
    asEmitter(request.res) ??
    asEmitter(context.res) ??
    asEmitter(field(context.reply, 'raw')) ??
    asEmitter(request.socket);
  if (channel) return signals.get(channel) ?? watch(channel);
  return request.signal instanceof AbortSignal ? request.signal : undefined;
}

/**
 * The client's header of a lower-case name. Browsers cannot set headers on a WebSocket, so its
 * connection parameters count too; but they never replace a real header, which a proxy may have set.
 */
export function clientHeader(context: unknown, name: string): string | undefined {
  if (!isRecord(context)) return undefined;
  const parameters =
    context.connectionParams ?? field(context.req, 'connectionParams') ?? context._connectionInit;
  return (
    readHeader(findRequest(context)?.headers, name) ??
    readParameter(parameters, name) ??
    readParameter(field(parameters, 'headers'), name)
  );
}

function findRequest(context: Fields): Fields | undefined {
  return (
    asRequest(context.req) ?? // Nest, Express
    asRequest(field(field(context.req, 'extra'), 'request')) ?? // graphql-ws under Nest
    asRequest(field(context.extra, 'request')) ?? // graphql-ws
    asRequest(context.request) ?? // fetch-style servers, Mercurius subscriptions
    asRequest(field(context.reply, 'request')) // Mercurius
  );
}

function watch(channel: EventEmitter): AbortSignal {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  signals.set(channel, controller.signal);
  const onClose = (): void => {
    if (!isFinishedResponse(channel)) controller.abort();
  };
  if (field(channel, 'destroyed') === true) onClose();
  else channel.once('close', onClose);
  return controller.signal;
}

function isFinishedResponse(channel: EventEmitter): boolean {
  return 'statusCode' in channel && field(channel, 'writableEnded') === true;
}

function readHeader(headers: unknown, name: string): string | undefined {
  if (!isRecord(headers)) return undefined;
  const value: unknown =
    typeof headers.get === 'function' ? headers.get.call(headers, name) : headers[name];
  if (Array.isArray(value)) return value.join(', ');
  return typeof value === 'string' ? value : undefined;
}

function readParameter(parameters: unknown, name: string): string | undefined {
  if (!isRecord(parameters)) return undefined;
  const value = Object.entries(parameters).find(([key]) => key.toLowerCase() === name)?.[1];
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

function asRequest(value: unknown): Fields | undefined {
  return isRecord(value) && isRecord(value.headers) ? value : undefined;
}

function asEmitter(value: unknown): EventEmitter | undefined {
  return value instanceof EventEmitter ? value : undefined;
}

function field(value: unknown, name: string): unknown {
  return isRecord(value) ? value[name] : undefined;
}
