import { validateHeaderName, validateHeaderValue } from 'node:http';
import { unescape } from 'node:querystring';
import { stacklessError } from '../../engine/values/error-codes.js';
import { isRecord } from '../../engine/values/objects.js';
import { clientHeader } from './client-request.js';
import { describeError } from './fault.js';
import type { ServerOptions } from './server-options.js';
import { StartupContext } from './startup-context.js';
import { USER_AGENT } from './user-agent.js';

/** Names keep the user's spelling, since they are also a WebSocket's connection parameters. */
export type RequestHeaders = Readonly<Record<string, string>>;

type HeadersFunction = Extract<ServerOptions['headers'], (context: never) => unknown>;

/** These describe one connection or one body, so only the transport can get them right. */
const FRAMING =
  /^(:.*|connection|keep-alive|transfer-encoding|te|trailer|upgrade|expect|content-(type|length|encoding)|accept-encoding|sec-websocket-.*)$/i;

/** A constant may set these, but a client's values of them are meant for the gateway. */
const ADDRESSED_TO_GATEWAY = /^(host|accept)$/i;

/** What a `headers` function is given at start-up, in turn, until it does not throw. */
const STARTUP_STAND_INS: readonly unknown[] = [undefined, {}, { req: { headers: {} } }];

/**
 * Makes the function that gives a call's headers. A forwarded header replaces a constant one,
 * and a `headers` function, which has seen the request, has the last word.
 */
export function createHeaderSource(
  upstream: string,
  url: URL,
  { headers, forwardHeaders = [] }: ServerOptions,
): (context: unknown) => RequestHeaders | Promise<RequestHeaders> {
  const refused = forwardHeaders.find((name) => !isPerRequest(name));
  if (refused !== undefined) {
    throw new Error(
      `Upstream "${upstream}" cannot forward the header "${refused}", which describes the ` +
        `client's own connection. Take it out of forwardHeaders.`,
    );
  }

  const constant: Record<string, string> = {};
  const set = (target: Record<string, string>, name: string, value: string | undefined): void => {
    if (value != null) setHeader(target, name, String(value), upstream);
  };
  set(constant, 'authorization', basicAuthorization(url));
  for (const [name, value] of typeof headers === 'function' ? [] : entriesOf(headers)) {
    if (!FRAMING.test(name)) set(constant, name, value);
  }

  const withForwarded = (context: unknown): Record<string, string> => {
    const result = { ...constant };
    for (const name of forwardHeaders) set(result, name, clientHeader(context, name.toLowerCase()));
    return result;
  };
  if (typeof headers !== 'function') return forwardHeaders.length ? withForwarded : () => constant;

  return async (context) => {
    const result = withForwarded(context);
    const computed = await (context instanceof StartupContext
      ? computeAtStartup(headers, context)
      : headers(context));
    for (const [name, value] of entriesOf(computed)) {
      if (isPerRequest(name)) set(result, name, value);
    }
    return result;
  };
}

/** The headers as they are sent. Some servers refuse a request that has no User-Agent. */
export function withUserAgent(headers: RequestHeaders): RequestHeaders {
  for (const name in headers) if (name.toLowerCase() === 'user-agent') return headers;
  return { 'user-agent': USER_AGENT, ...headers };
}

async function computeAtStartup(
  headers: HeadersFunction,
  startup: StartupContext,
): Promise<Awaited<ReturnType<HeadersFunction>>> {
  let failure: unknown;
  for (const standIn of STARTUP_STAND_INS) {
    try {
      return await headers(standIn);
    } catch (error) {
      failure = error;
    }
  }
  startup.headersFailure = describeError(failure);
  return {};
}

/** Also reads a `Headers` or a `Map`, which would otherwise pass for an empty object. */
function entriesOf<Value>(headers: Readonly<Record<string, Value>> = {}): [string, Value][] {
  if (!isRecord(headers)) return [];
  // The check for an iterator is all that can be known of its entries.
  return Symbol.iterator in headers
    ? [...(headers as Iterable<[string, Value]>)]
    : Object.entries(headers);
}

function isPerRequest(name: string): boolean {
  return !FRAMING.test(name) && !ADDRESSED_TO_GATEWAY.test(name);
}

function setHeader(
  headers: Record<string, string>,
  name: string,
  value: string,
  upstream: string,
): void {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch {
    throw stacklessError(
      `A header for upstream "${upstream}" has a character that HTTP does not allow, ` +
        `in the name or the value of ${JSON.stringify(name.split(/[:\s]/, 1)[0])}.`,
    );
  }
  const lowerCase = name.toLowerCase();
  for (const other in headers) if (other.toLowerCase() === lowerCase) delete headers[other];
  headers[name] = value;
}

function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}`;
}
