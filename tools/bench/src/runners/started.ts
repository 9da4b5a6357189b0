import { readFileSync } from 'node:fs';
import { JOIN_COUNT, githubJoins } from '../contestants/github-joins.js';
import { fromRoot } from '../paths.js';
import type { StartupMessage, StartupReply } from '../processes/startup.js';
import type { Sample, Start } from './runner.js';

/** Start-up on GitHub's schema. Each sample is a new process, as start-up is always cold. */
export function started({ withJoins }: { withJoins: boolean }): Start {
  return async (arena) => {
    const path = fromRoot('node_modules/@octokit/graphql-schema/schema.graphql');
    const sdl = readFileSync(path, 'utf8');
    const message: StartupMessage = { sdl, joins: withJoins ? githubJoins(sdl) : undefined };

    async function sample(): Promise<Sample> {
      const child = arena.spawn('build/bench/startup.js');
      const { ms, joinCount } = await child.ask<StartupReply>(message);
      await child.stop();
      if (joinCount !== (withJoins ? JOIN_COUNT : 0)) throw new Error(`has ${joinCount} joins`);
      return { ms };
    }

    return () => ({ check: async () => void (await sample()), sample });
  };
}
