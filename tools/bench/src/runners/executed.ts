import type { WorkerMessage, WorkerSetup } from '../processes/worker.js';
import { checkAnswer } from './check-answer.js';
import type { Child } from './child.js';
import type { Arena, Sample, Start } from './runner.js';

const spawnWorker = (arena: Arena): Child => arena.spawn('build/bench/worker.js');

/**
 * A schema that is executed with no server. It gets a process of its own, so that no other
 * contestant shapes its heap or its compiled code, unless `shareProcess` is set.
 */
export function executed(setup: WorkerSetup, { shareProcess = false } = {}): Start {
  return async (arena) => {
    const worker = shareProcess ? arena.shared(spawnWorker) : spawnWorker(arena);
    return (query) => {
      const message: WorkerMessage = { ...setup, query };
      return {
        check: async () => checkAnswer(await worker.ask<string>(message), query, setup.scale),
        sample: (duration) => worker.ask<Sample>({ ...message, duration }),
      };
    };
  };
}
