import { validate } from 'graphql';
import type { Request } from '../upstreams/remote.js';
import type { UpstreamOptions } from './options.js';
import type { Source } from './sources.js';

/** Calls one upstream in its own names, past the engine. */
export interface DirectCaller {
  readonly name: string;
  call(request: Request): unknown;
}

export function directCaller({ name, direct }: Source, options: UpstreamOptions): DirectCaller {
  return {
    name,
    call(request) {
      // A server validates for itself. In this process, an unknown field would just be left out.
      const errors = 'schema' in options ? validate(options.schema, request.document) : [];
      return errors.length > 0 ? { errors } : direct?.(request);
    },
  };
}
