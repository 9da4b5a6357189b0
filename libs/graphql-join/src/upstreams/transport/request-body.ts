import type { ExecutionRequest } from '@graphql-tools/utils';
import { type DocumentNode, print } from 'graphql';

const queries = new WeakMap<DocumentNode, string>();

/** The JSON of a GraphQL request. A document is printed only once. */
export function requestBody(request: ExecutionRequest): string {
  const { document, operationName, extensions } = request;
  let query = queries.get(document);
  if (query === undefined) queries.set(document, (query = JSON.stringify(print(document))));

  let body = `{"query":${query}`;
  if (operationName) body += `,"operationName":${JSON.stringify(operationName)}`;
  if (request.variables) body += `,"variables":${stringify(request.variables)}`;
  if (extensions) body += `,"extensions":${stringify(extensions)}`;
  return `${body}}`;
}

function stringify(values: unknown): string {
  try {
    return JSON.stringify(values);
  } catch {
    // A replacer is several times slower, so only a request that has a BigInt pays for it.
    return JSON.stringify(values, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
  }
}
