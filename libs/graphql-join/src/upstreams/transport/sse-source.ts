import type { ExecutionResult } from '@graphql-tools/utils';
import { type EventSourceMessage, createParser } from 'eventsource-parser';
import { decodeJson, readEnvelope } from './envelope.js';
import { Fault, tooLargeFault } from './fault.js';
import { fittingInHeap } from './fits-in-heap.js';
import type { Call, HttpClient } from './http-client.js';
import { readReply } from './read-reply.js';
import type { EventSource } from './subscription.js';

/** Any of its three bytes, since a chunk may hold only some. */
const BYTE_ORDER_MARK = /^[\xef\xbb\xbf]+/;

/** Subscribes by the "distinct connections" mode of GraphQL over SSE. A refusal is a result. */
export async function openSse(
  client: HttpClient,
  call: Call,
  maxBytes: number,
): Promise<EventSource | ExecutionResult> {
  const reply = await client.post(call, 'events');
  const { events } = reply;
  if (events) {
    // One character a byte: lengths are sizes, and a chunk may end in the middle of a character.
    const results = readResults(events.setEncoding('latin1'), maxBytes);
    return { results, release: () => void events.destroy() };
  }
  const result = await readReply(reply, maxBytes);
  if (result.errors) return result;
  throw new Fault('badResponse', 'the reply is no event stream. Does the server subscribe by SSE?');
}

async function* readResults(
  chunks: AsyncIterable<string>,
  maxBytes: number,
): AsyncGenerator<ExecutionResult, void> {
  for await (const { event = 'message', data } of readEvents(chunks, maxBytes)) {
    const type = event.trim();
    if (type === 'complete') return;
    if (type === 'error') throw new Fault('badResponse', 'the stream has an "error" event');
    if (data.trim() && (type === 'next' || type === 'message')) {
      yield readEnvelope(decodeJson(fittingInHeap(Buffer.from(data, 'latin1'))));
    }
  }
  throw new Fault('unavailable', 'the event stream ended without a "complete" event');
}

async function* readEvents(
  chunks: AsyncIterable<string>,
  maxBytes: number,
): AsyncGenerator<EventSourceMessage, void> {
  const parsed: EventSourceMessage[] = [];
  let isFull = false;
  const parser = createParser({
    maxBufferSize: maxBytes,
    onEvent: (event) => parsed.push(event),
    onError: ({ type }) => (isFull ||= type === 'max-buffer-size-exceeded'),
  });
  for await (const text of withEveryEventWhole(chunks)) {
    parser.feed(text);
    for (const event of parsed.splice(0)) {
      // The parser bounds what it holds between chunks, and not an event that came in one.
      if (event.data.length > maxBytes) throw tooLargeFault(maxBytes);
      yield event;
    }
    if (isFull) throw tooLargeFault(maxBytes);
  }
}

/**
 * The parser drops an event with no data, which is how some servers say "complete", so each event
 * gets an empty line of data at its end. It also waits after a "\r" for the next chunk, and misses a
 * byte-order mark that is split.
 */
async function* withEveryEventWhole(chunks: AsyncIterable<string>): AsyncGenerator<string, void> {
  let previous = '';
  for await (const chunk of chunks) {
    const fresh = previous === '\r' ? chunk.replace(/^\n/, '') : chunk;
    const text = previous === '' ? fresh.replace(BYTE_ORDER_MARK, '') : fresh;
    const atLineStart = previous === '\r' || previous === '\n';
    if (text || previous) previous = chunk.slice(-1);
    const lines = text.replace(/\r\n?/g, '\n');
    yield lines.replace(atLineStart ? /(?<=^|\n)\n/g : /(?<=\n)\n/g, 'data:\n\n');
  }
}
