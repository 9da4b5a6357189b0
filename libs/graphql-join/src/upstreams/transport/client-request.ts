import { EventEmitter } from 'node:events';
import { isRecord } from '../../engine/values/objects.js';
import { Departure } from './departure.js';

type Fields = Record<string, unknown>;

const departures = new WeakMap<EventEmitter, Departure>();

/**
 * Aborts when the client of a GraphQL context goes away before it has its response.
 * Undefined for a context that holds no request.
 */
export function clientCancellation(context: unknown): Departure | AbortSignal | undefined {
  if (!isRecord(context)) return undefined;
  const request = findRequest(context);
  if (!request) return undefined;
  // Fastify's request does not lead to its response, and a WebSocket has none.
  const channel =
    asEmitter(request.res) ??
    asEmitter(context.res) ??
    asEmitter(field(context.reply, 'raw')) ??
    asEmitter(request.socket);
  if (!channel) return request.signal instanceof AbortSignal ? request.signal : undefined;
  let departure = departures.get(channel);
  if (!departure) departures.set(channel, (departure = new Departure(channel)));
  return departure;
}

/** The same as a real signal, for an executor of the app's. */
export function clientSignal(context: unknown): AbortSignal | undefined {
  const cancellation = clientCancellation(context);
  return cancellation instanceof Departure ? cancellation.signal : cancellation;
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
