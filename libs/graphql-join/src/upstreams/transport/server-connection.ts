import { setMaxListeners } from 'node:events';
import type { ExecutionRequest, ExecutionResult } from '@graphql-tools/utils';
import { OperationTypeNode, getOperationAST, type GraphQLError } from 'graphql';
import type { Limits, Log } from '../../engine/settings.js';
import { stacklessError } from '../../engine/values/error-codes.js';
import { Deadline } from './deadline.js';
import type { Cancellation } from './departure.js';
import { Fault, networkFault } from './fault.js';
import { HttpClient, type Call } from './http-client.js';
import { readReply } from './read-reply.js';
import { createHeaderReader } from './reply-headers.js';
import { requestBody } from './request-body.js';
import { createHeaderSource } from './request-headers.js';
import type { ServerOptions } from './server-options.js';
import { openSse } from './sse-source.js';
import { StartupContext } from './startup-context.js';
import { iterateEvents } from './subscription.js';
import { openWebSocket } from './ws-source.js';

const DEFAULT_TIMEOUT_MS = 30_000;
const DEFAULT_RETRIES = 2;

type Outcome = ExecutionResult | AsyncIterable<ExecutionResult>;

export interface ServerConnection {
  /** Rejects with a coded error, fit for a client, when there is no GraphQL response to give. */
  readonly executor: (request: ExecutionRequest, cancellation?: Cancellation) => Promise<Outcome>;
  /** Ends the subscriptions, lets calls in flight finish, then closes every socket. */
  close(): Promise<void>;
}

/** Throws if the options cannot work. Opens no socket before the first call. */
export function connectToServer(
  name: string,
  options: ServerOptions,
  { limits, log }: { limits: Limits; log: Log },
): ServerConnection {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, retries = DEFAULT_RETRIES, subscriptions } = options;
  const maxBytes = limits.maxResponseBytes;
  const url = parseUrl(name, options.url);
  const headersFor = createHeaderSource(name, url, options);
  const readHeaders = createHeaderReader(name, options.forwardResponseHeaders, log);
  const client = new HttpClient(url, maxBytes);
  const inFlight = new Set<Promise<unknown>>();
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);

  function track<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => inFlight.delete(work);
    inFlight.add(work);
    work.then(forget, forget);
    return work;
  }

  function report(error: unknown): GraphQLError {
    const fault = networkFault(error);
    if (fault.kind !== 'cancelled') {
      log(`Upstream "${name}" (${url.origin}) failed: ${fault.message}.`);
    }
    return fault.forClient(name);
  }

  async function fetchResult(call: Call, context: unknown): Promise<Outcome> {
    const reply = await client.post(call, 'json');
    const result = await readReply(reply, maxBytes);
    if (!(context instanceof StartupContext)) readHeaders(reply, context);
    return result;
  }

  async function subscribe(call: Call, signal?: Cancellation): Promise<Outcome> {
    if (!subscriptions) {
      throw stacklessError(
        `Upstream "${name}" is not set up for subscriptions. ` +
          `Set its "subscriptions" option to 'ws' or 'sse'.`,
      );
    }
    const source = await (subscriptions === 'ws'
      ? openWebSocket(url, call, maxBytes)
      : openSse(client, call, maxBytes));
    if (!('results' in source)) return source;
    const release = (): Promise<void> => track(Promise.resolve(source.release()));
    return iterateEvents({ ...source, release }, [signal, closing.signal], report);
  }

  async function execute(request: ExecutionRequest, cancellation?: Cancellation): Promise<Outcome> {
    const context: unknown = request.context;
    const operation =
      request.operationType ?? getOperationAST(request.document, request.operationName)?.operation;
    const isStartup = context instanceof StartupContext;
    const isRepeatable = !isStartup && operation !== OperationTypeNode.MUTATION;
    // When another upstream has failed start-up, there is no point in waiting for this one.
    const signal =
      isStartup && request.signal
        ? AbortSignal.any([request.signal, closing.signal])
        : cancellation;
    const deadline = new Deadline(timeoutMs, signal);
    try {
      const given = headersFor(context);
      const headers = given instanceof Promise ? await deadline.race(given) : given;
      const call = { body: requestBody(request), headers, deadline };
      return await deadline.retry(
        operation === OperationTypeNode.SUBSCRIPTION
          ? () => subscribe(call, signal)
          : () => fetchResult(call, context),
        (fault, soFar) => isRepeatable && soFar < retries && fault.details.transient === true,
      );
    } catch (error) {
      // What the user's own `headers` function throws is theirs, as it would be in a resolver.
      throw error instanceof Fault && !isStartup ? report(error) : error;
    } finally {
      deadline.clear();
    }
  }

  return {
    executor: (request, cancellation = request.signal) => track(execute(request, cancellation)),
    close() {
      closing.abort();
      return client.close(inFlight);
    },
  };
}

function parseUrl(name: string, text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  // The text is not quoted, since it may hold a password.
  throw new Error(
    `The url of upstream "${name}" must be a URL that starts with http:// or https://.`,
  );
}
