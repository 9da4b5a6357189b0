import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { createConnection } from 'vscode-languageserver/node';
import { InputError } from '../../../language-server/src/input-error.js';
import { serve } from '../../../language-server/src/lsp/server.js';

/** Returns once the server listens. The process then lives until the client ends it. */
export function lspCommand(args: string[]): number {
  // The protocol library reads `--clientProcessId` itself, and exits when that process has gone.
  const options = { stdio: { type: 'boolean' }, clientProcessId: { type: 'string' } } as const;
  if (!parseArgs({ args, options }).values.stdio) {
    throw new InputError(
      'The language server is for editors to start, as "graphql-join lsp --stdio".',
    );
  }
  // By default, V8 lets the garbage of keystrokes grow to several times the live heap.
  setFlagsFromString('--heap-growing-percent=130');
  serve(createConnection(process.stdin, process.stdout));
  return 0;
}
