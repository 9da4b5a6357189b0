import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const SOURCES = [
  'package.json',
  'tsconfig.json',
  'scripts',
  'libs',
  'apps/gateway/src',
  'apps/gateway/tsconfig.app.json',
];

/** A command at work, as in a terminal. */
export interface Terminal {
  output(): string;
  /** Waits for output that matches, from offset `from` on. */
  waitFor(pattern: RegExp, from?: number): Promise<RegExpExecArray>;
  /** Presses Ctrl-C, and waits until every process has let go of the terminal. */
  interrupt(): Promise<void>;
}

/** A copy of the sources with nothing built, so that `npm start` writes nothing into the real ones. */
export class Checkout {
  readonly root = mkdtempSync(join(tmpdir(), 'gateway-'));
  private readonly terminals: Terminal[] = [];

  constructor() {
    for (const path of SOURCES) cpSync(path, join(this.root, path), { recursive: true });
    symlinkSync(resolve('node_modules'), join(this.root, 'node_modules'));
  }

  npm(args: string[], env: NodeJS.ProcessEnv = {}): Terminal {
    const child = spawn('npm', args, {
      cwd: this.root,
      env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: '1', PORT: '0', ...env },
      // A process group of its own, which is what Ctrl-C signals.
      detached: true,
    });
    let output = '';
    let isRunning = true;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    }
    const closed = once(child, 'close').finally(() => (isRunning = false));

    const terminal: Terminal = {
      output: () => output,
      async waitFor(pattern, from = 0) {
        for (;;) {
          const match = pattern.exec(output.slice(from));
          if (match) return match;
          if (!isRunning) throw new Error(`It ended before printing ${pattern}:\n${output}`);
          await sleep(20);
        }
      },
      async interrupt() {
        if (isRunning && child.pid) process.kill(-child.pid, 'SIGINT');
        await closed;
      },
    };
    this.terminals.push(terminal);
    return terminal;
  }

  async remove(): Promise<void> {
    await Promise.all(this.terminals.map((terminal) => terminal.interrupt()));
    rmSync(this.root, { recursive: true });
  }
}
