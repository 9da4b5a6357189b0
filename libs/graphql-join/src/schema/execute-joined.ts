import { execute, getOperationAST, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { SideChannel, openSideChannel } from '../engine/execution/side-channel.js';
import { finishResult } from '../engine/execution/finish-result.js';
import { andThen } from '../engine/values/maybe-promise.js';
import { restrictCacheControl } from '../upstreams/transport/restrict-cache-control.js';

/**
 * graphql-js's `execute`, for a joined schema. It passes on what no resolver can: the client's
 * variables as they came, and an upstream's errors beside data. It also copies finished rows
 * into the result, where nothing observes their fields.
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
  channel.takesCopies = true;
  return andThen(execute({ ...args, document }), (result) => {
    restrictCacheControl(args.contextValue);
    return finishResult(result, channel);
  });
}
