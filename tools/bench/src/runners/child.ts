import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Reply } from '../answer-parent.js';
import { OUTER_NETWORK } from '../isolation.js';
import { fromRoot } from '../paths.js';

const REPLY_TIMEOUT_MS = 180_000;

// Nothing else is inherited, so no registry token or tracing endpoint reaches a peer.
const ENV = {
  [OUTER_NETWORK]: process.env[OUTER_NETWORK],
  NODE_ENV: 'production',
  APOLLO_TELEMETRY_DISABLED: 'true',
  OTEL_SDK_DISABLED: 'true',
};

/** A process that answers one message at a time: see `answerParent`. */
export class Child {
  private readonly process: ChildProcess;
  private readonly exited: Promise<unknown>;

  constructor(
    private readonly script: string,
    nodeFlags: readonly string[] = [],
  ) {
    this.process = fork(fromRoot(script), {
      env: ENV,
      execArgv: [...process.execArgv, ...nodeFlags],
    });
    this.exited = new Promise((resolve) => this.process.once('exit', resolve));
  }

  async ask<Value>(message: object): Promise<Value> {
    this.process.send(message);
    const settled = new AbortController();
    const fail = (problem: string): void => settled.abort(new Error(`${this.script} ${problem}.`));
    const timer = setTimeout(fail, REPLY_TIMEOUT_MS, 'did not answer');
    void this.exited.then(() => fail('has ended'));
    const [reply]: Reply<Value>[] = await once(this.process, 'message', settled)
      .catch((error: unknown) => Promise.reject(settled.signal.reason ?? error))
      .finally(() => clearTimeout(timer));
    if (reply && 'value' in reply) return reply.value;
    throw new Error(reply?.error);
  }

  /** Lets the process end by itself, so that it writes its profile. */
  async stop(): Promise<void> {
    if (this.process.connected) this.process.disconnect();
    const timer = setTimeout(() => this.process.kill('SIGKILL'), 30_000);
    await this.exited;
    clearTimeout(timer);
  }
}
