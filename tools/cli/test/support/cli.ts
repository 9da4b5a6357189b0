import { execFile, execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeProject } from '../../../language-server/test/support/project.js';

export const REPOSITORY = fileURLToPath(new URL('../../../..', import.meta.url));

let built: string | undefined;

/** The CLI, bundled from today's source into a folder with no node_modules above it. */
export function cliPath(): string {
  if (!built) {
    built = join(writeProject({}), 'cli.mjs');
    execFileSync(process.execPath, [join(REPOSITORY, 'tools/cli/build.js'), built]);
  }
  return built;
}

export interface Run {
  status: number;
  stdout: string;
  stderr: string;
}

export function runCli(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}): Promise<Run> {
  return new Promise((resolve) => {
    execFile(process.execPath, [cliPath(), ...args], { cwd, env }, (error, stdout, stderr) =>
      resolve({ status: Number(error?.code ?? 0), stdout, stderr }),
    );
  });
}
