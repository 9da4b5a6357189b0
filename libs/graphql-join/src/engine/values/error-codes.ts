import { GraphQLError, type GraphQLErrorOptions } from 'graphql';

/** Apollo Server shows an error's stack to clients, unless NODE_ENV says otherwise. */
export function stacklessError(message: string, options?: GraphQLErrorOptions): GraphQLError {
  const error = new GraphQLError(message, options);
  error.stack = `${error.name}: ${message}`;
  return error;
}

export function limitExceeded(message: string): GraphQLError {
  return stacklessError(message, { extensions: { code: 'JOIN_LIMIT_EXCEEDED' } });
}

/** For a reply that is valid GraphQL, but not an answer to what was asked. */
export function badReply(upstream: string, problem: string): GraphQLError {
  return stacklessError(`Upstream "${upstream}" sent a bad response: ${problem}.`, {
    extensions: { code: 'UPSTREAM_BAD_RESPONSE', upstream },
  });
}

export function missingField(upstream: string): GraphQLError {
  return badReply(upstream, 'a field that was asked for is missing');
}

/** For rows that a reply may lack, and that no further call can get. */
export function truncated(upstream: string): GraphQLError {
  return stacklessError(`Upstream "${upstream}" may have more rows than it can be asked for.`, {
    extensions: { code: 'UPSTREAM_TRUNCATED', upstream },
  });
}

/** In place of an upstream's error about a field that the client may not be allowed to see. */
export function ruledFieldFailed(): GraphQLError {
  return stacklessError('A field that needs authorisation failed.', {
    extensions: { code: 'UPSTREAM_BAD_RESPONSE' },
  });
}
