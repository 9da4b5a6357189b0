import { on } from 'node:events';
import type { ExecutionResult } from '@graphql-tools/utils';
import { WebSocket } from 'ws';
import { isRecord } from '../../engine/values/objects.js';
import { decodeJson, readEnvelope } from './envelope.js';
import { Fault, networkFault, statusFault, tooLargeFault } from './fault.js';
import { fittingInHeap } from './fits-in-heap.js';
import type { Call } from './http-client.js';
import { type RequestHeaders, withUserAgent } from './request-headers.js';
import type { EventSource } from './subscription.js';

const PROTOCOL = 'graphql-transport-ws';
const NORMAL_CLOSURE = 1000;
/** How long a server gets to answer our closing frame. */
const CLOSE_TIMEOUT_MS = 1_000;
/** Past this many unread messages the socket is paused, so that the upstream has to wait. */
const UNREAD_MESSAGES = 16;
/** Silence after which TCP checks that the server is still there. */
const KEEP_ALIVE_MS = 60_000;

type Message = Record<string, unknown>;

/**
 * Subscribes by the graphql-ws protocol, on a socket of its own, since the headers are one user's.
 * That package's client would round long integers, and queue unread events without bound.
 */
export async function openWebSocket(
  url: URL,
  { body, headers, deadline }: Call,
  maxBytes: number,
): Promise<EventSource> {
  const socket = new WebSocket(url.origin + url.pathname + url.search, PROTOCOL, {
    headers: withUserAgent(headers),
    maxPayload: Math.min(maxBytes, 2 ** 31 - 1),
  });
  socket.once('upgrade', (response) => response.socket.setKeepAlive(true, KEEP_ALIVE_MS));
  socket.once('open', () => {
    socket.send(JSON.stringify({ type: 'connection_init', payload: connectionParams(headers) }));
  });
  const messages = readMessages(socket, maxBytes);
  try {
    const first = await deadline.race(messages.next());
    if (first.value?.type !== 'connection_ack') throw unexpectedMessage();
  } catch (error) {
    socket.terminate();
    throw error;
  }
  socket.send(`{"id":"1","type":"subscribe","payload":${body}}`);
  return { results: readResults(messages), release: () => release(socket) };
}

/** Servers look for credentials in any of these three places. */
function connectionParams(headers: RequestHeaders): object {
  const lowerCase = Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]),
  );
  return { ...lowerCase, ...headers, headers: lowerCase };
}

async function* readMessages(socket: WebSocket, maxBytes: number): AsyncGenerator<Message, void> {
  let fault: Fault | undefined;
  socket.on('error', (error: NodeJS.ErrnoException) => {
    const isTooLarge = error.code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH';
    fault ??= isTooLarge ? tooLargeFault(maxBytes) : networkFault(error);
  });
  socket.once('close', (code) => (fault ??= closeFault(code)));
  socket.once('unexpected-response', (_, { statusCode = 0, headers }) => {
    fault = statusFault(statusCode, headers['retry-after']);
    socket.terminate();
  });

  const frames = on(socket, 'message', { close: ['close'], highWaterMark: UNREAD_MESSAGES });
  try {
    // With the default binaryType, ws gives each message as one Buffer.
    for await (const [frame] of frames as AsyncIterable<[Buffer]>) {
      const message = decodeJson(fittingInHeap(frame));
      if (!isRecord(message)) throw unexpectedMessage();
      if (message.type === 'ping') socket.send('{"type":"pong"}');
      else if (message.type !== 'pong') yield message;
    }
  } catch (error) {
    throw fault ?? networkFault(error);
  }
  if (fault) throw fault;
}

async function* readResults(
  messages: AsyncIterable<Message>,
): AsyncGenerator<ExecutionResult, void> {
  for await (const { type, payload } of messages) {
    if (type === 'complete') return;
    if (type !== 'next' && type !== 'error') throw unexpectedMessage();
    yield readEnvelope(type === 'next' ? payload : { errors: payload });
    if (type === 'error') return;
  }
}

async function release(socket: WebSocket): Promise<void> {
  if (socket.readyState === WebSocket.CLOSED) return;
  const timer = setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS);
  socket.removeAllListeners('message');
  socket.resume();
  socket.send('{"id":"1","type":"complete"}');
  socket.close(NORMAL_CLOSURE);
  await new Promise((resolve) => socket.once('close', resolve));
  clearTimeout(timer);
}

/** The protocol's own codes are HTTP's plus 4000. The reason is left out, as it may quote a token. */
function closeFault(code: number): Fault {
  const isRefusal = code >= 4400 && code < 4500;
  const hint = code === 4401 || code === 4403 ? ', refusing the credentials' : '';
  return new Fault(
    isRefusal ? 'badResponse' : 'unavailable',
    `the server closed the WebSocket with code ${code}${hint}`,
    { transient: !isRefusal },
  );
}

function unexpectedMessage(): Fault {
  return new Fault('badResponse', `a message does not follow the ${PROTOCOL} protocol`);
}
