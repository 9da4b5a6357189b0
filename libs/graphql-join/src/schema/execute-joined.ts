import { execute, getOperationAST, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { SideChannel, openSideChannel } from '../engine/execution/side-channel.js';
import { withSideErrors } from '../engine/execution/with-side-errors.js';
import { andThen } from '../engine/values/maybe-promise.js';
import { restrictCacheControl } from '../upstreams/transport/restrict-cache-control.js';

/**
 * graphql-js's `execute`, for a joined schema. It passes on what no resolver can: the client's
 * variables as they came, and an upstream's errors beside data.
 */
export function executeJoined(args: ExecutionArgs): ExecutionResult | Promise<ExecutionResult> {
  const original = getOperationAST(args.document, args.operationName);
  if (!original) return execute(args);

  // Requests may share a context or have none, so each is known by its own copy of the operation.
  const operation = { ...original };
  const definitions = args.document.definitions.map((each) =>
    each === original ? operation : each,
  );
  const document = { ...args.document, definitions };
  const channel = openSideChannel(operation, new SideChannel(document, args.variableValues ?? {}));
  return andThen(execute({ ...args, document }), (result) => {
    restrictCacheControl(args.contextValue);
    return withSideErrors(result, channel);
  });
}
