import type { ExecutionArgs } from 'graphql';
import { SideChannel, openSideChannel } from '../../engine/execution/side-channel.js';
import { finishEach, type Outcome } from '../../engine/execution/finish-result.js';
import { andThen, type MaybePromise } from '../../engine/values/maybe-promise.js';
import { isObject } from '../../engine/values/objects.js';
import { restrictCacheControl } from '../../upstreams/transport/restrict-cache-control.js';

export type Execute = (args: ExecutionArgs) => MaybePromise<Outcome>;

type Abilities = Partial<Pick<SideChannel, 'takesCopies' | 'mayShareCopies' | 'readsCacheHints'>>;

/** Wraps an `execute` or a `subscribe` whose every call has a context of its own. */
export function withSideChannel(execute: Execute, abilities: Abilities = {}): Execute {
  return (args) => {
    const { contextValue, document, variableValues } = args;
    if (!isObject(contextValue)) return execute(args);
    const channel = openSideChannel(contextValue, new SideChannel(document, variableValues ?? {}));
    Object.assign(channel, abilities);
    return andThen(finishEach(execute(args), channel), (outcome) => {
      restrictCacheControl(contextValue);
      return outcome;
    });
  };
}
