import { promisify } from 'node:util';
import { brotliDecompress, unzip } from 'node:zlib';
import type { ExecutionResult } from '@graphql-tools/utils';
import { isRecord } from '../../engine/values/objects.js';
import { CONTENT_TOO_LARGE } from '../../engine/values/request-too-large.js';
import { decodeJson, readEnvelope } from './envelope.js';
import { Fault, describeError, isBusyStatus, statusFault, tooLargeFault } from './fault.js';
import { fittingInHeap } from './fits-in-heap.js';
import { replyHeader, type Reply } from './reply-handler.js';

type Decompress = (body: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECOMPRESSORS = new Map<string, Decompress>([
  ['gzip', promisify(unzip)],
  ['x-gzip', promisify(unzip)],
  ['deflate', promisify(unzip)],
  ['br', promisify(brotliDecompress)],
]);

/** Turns an HTTP reply into a GraphQL result, or throws the fault that it stands for. */
export function readReply(reply: Reply, maxBytes: number): Promise<ExecutionResult> {
  const result = readResult(reply, maxBytes);
  return reply.status === CONTENT_TOO_LARGE ? asTooLarge(result) : result;
}

/** Whatever the body of a 413 is, its errors tell the engine to try a smaller request. */
async function asTooLarge(reading: Promise<ExecutionResult>): Promise<ExecutionResult> {
  const result = await reading.catch(() => undefined);
  if (!result?.errors) throw statusFault(CONTENT_TOO_LARGE);
  for (const { extensions } of result.errors) extensions.status = CONTENT_TOO_LARGE;
  return result;
}

async function readResult(reply: Reply, maxBytes: number): Promise<ExecutionResult> {
  const { status } = reply;
  if (!mayBeGraphQL(reply)) throw statusFault(status, replyHeader(reply, 'retry-after'));
  const encodings = replyHeader(reply, 'content-encoding');
  const body = encodings ? await decompress(reply.body, encodings, maxBytes) : reply.body;
  try {
    const result = readEnvelope(decodeJson(fittingInHeap(body)));
    if (status < 300 || result.errors) return result;
  } catch (error) {
    const type = replyHeader(reply, 'content-type') ?? 'no content type';
    throw new Fault('badResponse', `HTTP ${status} (${type}): ${describeError(error)}`, { status });
  }
  throw statusFault(status);
}

/**
 * By GraphQL over HTTP, only its own media type proves that a failure's body is from the GraphQL
 * server and not from a proxy. Most servers refuse a request with a 4xx and plain JSON, though.
 */
function mayBeGraphQL(reply: Reply): boolean {
  if (isBusyStatus(reply.status, replyHeader(reply, 'retry-after'))) return false;
  if (reply.status < 500) return true;
  return /^application\/graphql-response\+json/i.test(replyHeader(reply, 'content-type') ?? '');
}

async function decompress(body: Buffer, encodings: string, maxBytes: number): Promise<Buffer> {
  let bytes = body;
  for (const encoding of encodings
    .toLowerCase()
    .split(/\s*,\s*/)
    .reverse()) {
    if (encoding === 'identity') continue;
    const decompressor = DECOMPRESSORS.get(encoding);
    if (!decompressor) {
      throw new Fault('badResponse', `the reply has the unknown content encoding "${encoding}"`);
    }
    try {
      bytes = await decompressor(bytes, { maxOutputLength: Math.min(maxBytes, 2 ** 31) });
    } catch (error) {
      if (isRecord(error) && error.code === 'ERR_BUFFER_TOO_LARGE') throw tooLargeFault(maxBytes);
      throw new Fault('badResponse', `the reply is not valid ${encoding}: ${describeError(error)}`);
    }
  }
  return bytes;
}
