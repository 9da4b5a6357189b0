import { clientResponse } from '../../upstreams/transport/client-response.js';
import type { ApolloObservers } from './apollo-observers.js';

interface PluginRequest {
  readonly contextValue: object;
  readonly request: { readonly http?: object };
  readonly response: { body?: unknown };
}

/**
 * Apollo gives a gateway's executor an accessor that leads to the response. V8 makes accessors in the
 * old generation, so each result would stay until a full collection, and a large request would cost a
 * sixth more. This plugin lets go of a result that has been written, where no other could still read it.
 */
export function releasingResults(observers: ApolloObservers): object {
  const listener = {
    willSendResponse: (request: PluginRequest): void => void setImmediate(release, request),
  };
  return {
    requestDidStart: ({ contextValue, request }: PluginRequest) =>
      observers.isOnlyWritten(contextValue, request) ? listener : undefined,
  };
}

function release({ contextValue, response }: PluginRequest): void {
  const isWritten = clientResponse(contextValue) === undefined;
  if (isWritten) response.body = undefined;
}
