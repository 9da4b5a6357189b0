import { Socket } from 'node:net';
import { Pool, buildConnector } from 'undici';
import type { Deadline } from './deadline.js';
import { Fault } from './fault.js';
import { type Reply, ReplyHandler, replyHeader } from './reply-handler.js';
import { type RequestHeaders, withUserAgent } from './request-headers.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const ACCEPT_JSON = 'application/graphql-response+json, application/json;q=0.9';

export interface Call {
  readonly body: string;
  readonly headers: RequestHeaders;
  readonly deadline: Deadline;
}

/** Posts to one URL over kept-alive connections. Idle ones do not keep the process alive. */
export class HttpClient {
  private readonly connector = buildConnector({});
  private readonly connecting = new Set<Socket>();
  private pool?: Pool;

  constructor(
    private readonly url: URL,
    private readonly maxBytes: number,
  ) {
    this.pool = this.createPool((options, done) => this.connect(options, done));
  }

  async post({ body, headers, deadline }: Call, expects: 'json' | 'events'): Promise<Reply> {
    const lines = headerLines(headers, expects);
    let target = this.url;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const path = target.pathname + target.search;
      const reply = await deadline.run<Reply>((resolve, reject) => {
        const handler = new ReplyHandler(this.maxBytes, expects === 'events', resolve, reject);
        // A client request that outlives shutdown is still served, and leaves no socket behind.
        const pool = this.pool ?? this.createPool();
        pool.dispatch({ method: 'POST', path, headers: lines, body }, handler);
        if (pool !== this.pool) void pool.close();
        return (reason) => handler.abandon(reason);
      });
      if (!REDIRECTS.has(reply.status)) return reply;
      target = redirectTarget(reply, target);
    }
    throw new Fault('badResponse', `more than ${MAX_REDIRECTS} redirects`);
  }

  /** Keeps no connection from now on, and drops the kept ones when `calls` have settled. */
  async close(calls: Iterable<Promise<unknown>>): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await Promise.allSettled(calls);
    await pool?.destroy();
    for (const socket of this.connecting) socket.destroy(new Error('The gateway shut down.'));
  }

  /**
   * Keeps track of the sockets that are still connecting, which destroying a pool misses.
   * A shared `signal` would reach them too, but on Node 20 it holds on to every socket for good.
   */
  private connect(options: buildConnector.Options, done: buildConnector.Callback): void {
    const socket: unknown = this.connector(options, (...outcome) => {
      if (socket instanceof Socket) this.connecting.delete(socket);
      done(...outcome);
    });
    if (socket instanceof Socket) this.connecting.add(socket);
  }

  private createPool(connect?: buildConnector.connector): Pool {
    // The call's deadline takes the place of undici's timeouts.
    return new Pool(this.url.origin, { headersTimeout: 0, bodyTimeout: 0, connect });
  }
}

function headerLines(headers: RequestHeaders, expects: 'json' | 'events'): string[] {
  const lines = ['content-type', 'application/json'];
  let accept = ACCEPT_JSON;
  for (const [name, value] of Object.entries(withUserAgent(headers))) {
    if (name.toLowerCase() === 'accept') accept = value;
    else lines.push(name, value);
  }
  if (expects === 'events')
    lines.push('accept', 'text/event-stream', 'accept-encoding', 'identity');
  else lines.push('accept', accept, 'accept-encoding', 'gzip, br');
  return lines;
}

/**
 * Only 307 and 308 keep a POST. Another origin is never called, not even without the headers,
 * since the variables are as private as they are.
 */
function redirectTarget(reply: Reply, from: URL): URL {
  const { status } = reply;
  const location = replyHeader(reply, 'location');
  const target =
    location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (target?.origin === from.origin && (status === 307 || status === 308)) return target;
  const where = target && target.origin !== from.origin ? ` to ${target.origin}` : '';
  throw new Fault(
    'badResponse',
    `HTTP ${status} redirects${where}, and only a 307 or 308 within one origin is followed. ` +
      'Set "url" to the final address',
    { status },
  );
}
