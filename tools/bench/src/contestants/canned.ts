import { memoize1, type ExecutionRequest, type Executor } from '@graphql-tools/utils';
import { execute, print, type DocumentNode } from 'graphql';
import { withoutSerial } from '../workload/queries.js';
import { serviceSchema } from '../workload/schemas.js';
import type { ServiceName } from '../workload/services.js';
import type { Store } from '../workload/store.js';

// Both this package's transport and graphql-tools' print a given document only once. A client's new
// operation name may be passed on, and must not make the request a new one here.
const printOnce = memoize1((document: DocumentNode) => withoutSerial(print(document)));

/**
 * A remote service without the network or the server. Each call still pays for what a gateway cannot
 * avoid: writing the request and parsing the reply. A request is executed only when it is new.
 */
export function cannedExecutor(name: ServiceName, store: Store): Executor {
  const schema = serviceSchema(name, store);
  const replies = new Map<string, string>();
  return async ({ document, variables }: ExecutionRequest) => {
    const body = JSON.stringify({ query: printOnce(document), variables });
    let reply = replies.get(body);
    if (reply === undefined) {
      reply = JSON.stringify(await execute({ schema, document, variableValues: variables }));
      replies.set(body, reply);
    }
    return JSON.parse(reply);
  };
}
