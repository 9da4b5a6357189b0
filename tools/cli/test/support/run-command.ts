import { afterEach, jest } from '@jest/globals';
import { InputError } from '../../../language-server/src/input-error.js';

const home = process.cwd();
afterEach(() => {
  process.chdir(home);
  jest.restoreAllMocks();
});

/** Runs a command in a folder. In this process, as starting the CLI for each case is slow. */
export async function runCommand(
  command: (args: string[]) => Promise<number>,
  folder: string,
  args: string[],
) {
  process.chdir(folder);
  const output = { stdout: '', stderr: '' };
  const writeTo = (stream: keyof typeof output) => (text: unknown) =>
    Boolean((output[stream] += text));
  jest.spyOn(process.stdout, 'write').mockImplementation(writeTo('stdout'));
  jest.spyOn(process.stderr, 'write').mockImplementation(writeTo('stderr'));
  jest.spyOn(console, 'error').mockImplementation(writeTo('stderr'));
  const status = await command(args).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    output.stderr += error.message;
    return 2;
  });
  return { status, ...output };
}
