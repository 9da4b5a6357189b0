import type { GqlModuleOptions } from '@nestjs/graphql';
import { withSideChannel, type Execute } from './with-side-channel.js';

interface YogaOptions extends GqlModuleOptions {
  plugins?: readonly object[];
}

const plugin = {
  onExecute(event: { executeFn: Execute; setExecuteFn: (execute: Execute) => void }): void {
    event.setExecuteFn(withSideChannel(event.executeFn));
  },
  onSubscribe(event: { subscribeFn: Execute; setSubscribeFn: (subscribe: Execute) => void }): void {
    event.setSubscribeFn(withSideChannel(event.subscribeFn));
  },
};

/** The plugin comes last, so that it wraps whichever executor the app's own plugins choose. */
export function forYoga(options: YogaOptions): YogaOptions {
  return { ...options, plugins: [...(options.plugins ?? []), plugin] };
}
