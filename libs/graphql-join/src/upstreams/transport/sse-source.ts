import type { ExecutionResult } from '@graphql-tools/utils';
import { decodeJson, readEnvelope } from './envelope.js';
import { Fault, tooLargeFault } from './fault.js';
import type { Call, HttpClient } from './http-client.js';
import { readReply } from './read-reply.js';
import type { EventSource } from './subscription.js';

const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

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
    const lines = splitLines(events.setEncoding('latin1'), maxBytes);
    return { results: readResults(lines, maxBytes), release: () => void events.destroy() };
  }
  const result = await readReply(reply, maxBytes);
  if (result.errors) return result;
  throw new Fault('badResponse', 'the reply is no event stream. Does the server subscribe by SSE?');
}

async function* readResults(
  lines: AsyncIterable<string>,
  maxBytes: number,
): AsyncGenerator<ExecutionResult, void> {
  let event = '';
  let data = '';
  for await (const line of lines) {
    if (line.startsWith('event:')) event = line.slice('event:'.length).trim();
    else if (line.startsWith('data:')) data += `${line.slice('data:'.length)}\n`;
    if (data.length > maxBytes) throw tooLargeFault(maxBytes);
    if (line !== '') continue;

    if (event === 'complete') return;
    if (event === 'error') throw new Fault('badResponse', 'the stream has an "error" event');
    if (data.trim() && (event === 'next' || event === 'message' || event === '')) {
      yield readEnvelope(decodeJson(Buffer.from(data, 'latin1')));
    }
    event = data = '';
  }
  throw new Fault('unavailable', 'the event stream ended without a "complete" event');
}

async function* splitLines(
  chunks: AsyncIterable<string>,
  maxBytes: number,
): AsyncGenerator<string> {
  let rest = '';
  let endedInReturn = false;
  for await (const chunk of chunks) {
    const text = endedInReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    endedInReturn = chunk.endsWith('\r');
    const lines = text.split(/\r\n?|\n/);
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? '';
    for (const line of lines) yield line.replace(BYTE_ORDER_MARK, '');
    if (rest.length > maxBytes) throw tooLargeFault(maxBytes);
  }
}
