import { isUtf8 } from 'node:buffer';
import type { ExecutionResult } from '@graphql-tools/utils';
import { GraphQLError } from 'graphql';
import { stacklessError } from '../../engine/values/error-codes.js';
import { isRecord } from '../../engine/values/objects.js';
import { readError } from '../upstream-error.js';
import { Fault } from './fault.js';
import { parseJson } from './parse-json.js';

export function decodeJson(bytes: Buffer): unknown {
  if (bytes.length === 0) throw malformed('is empty');
  if (!isUtf8(bytes)) throw malformed('is not UTF-8');
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return parseJson(bytes.toString('utf8', hasByteOrderMark ? 3 : 0));
  } catch {
    // The parser's own message quotes the body.
    throw malformed('is not JSON');
  }
}

/** Checks the top level of a GraphQL response. What is inside `data` is the caller's to check. */
export function readEnvelope(response: unknown): ExecutionResult {
  if (!isRecord(response)) throw malformed('is not a JSON object');
  const { data, errors, extensions } = response;
  if (data != null && !isRecord(data)) throw malformed('has a "data" that is not an object');
  if (errors != null && !Array.isArray(errors)) throw malformed('has "errors" that are not a list');

  // With no data either, it is more likely a proxy's or a framework's page than GraphQL.
  if (
    data == null &&
    errors?.some((error) => !isRecord(error) || typeof error.message !== 'string')
  )
    throw malformed('has an error without a message');

  const result: ExecutionResult = data === undefined ? {} : { data };
  if (errors?.length) result.errors = errors.map(publicError);
  else if (data == null) throw malformed('has neither "data" nor "errors"');
  if (isRecord(extensions)) result.extensions = extensions;
  return result;
}

function publicError(item: unknown): GraphQLError {
  const { error, path } = readError(item);
  const extensions = error instanceof GraphQLError ? withoutInternals(error.extensions) : undefined;
  return stacklessError(error.message, { path: path.length > 0 ? path : undefined, extensions });
}

/** Drops Apollo's stack traces, and `http`, with which an upstream could set our own status. */
function withoutInternals(extensions: Record<string, unknown>): Record<string, unknown> {
  delete extensions.stacktrace;
  delete extensions.http;
  if (isRecord(extensions.exception)) delete extensions.exception.stacktrace;
  return extensions;
}

function malformed(problem: string): Fault {
  return new Fault('badResponse', `the reply ${problem}`);
}
