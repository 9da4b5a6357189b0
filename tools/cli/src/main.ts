import { InputError } from '../../language-server/src/input-error.js';

/** Filled in by build.js. */
declare const PACKAGE_VERSION: string;

interface Command {
  readonly usage: string;
  readonly help: string;
  /** Commands load on demand, so that `--help` does not wait for the TypeScript parser. */
  readonly load: () => Promise<(args: string[]) => number | Promise<number>>;
}

const COMMANDS: Readonly<Record<string, Command>> = {
  check: {
    usage: '[paths] [--schema <file or url>] [--format text|json|github] [--strict]',
    help: `Checks every join in the files (default: the project, less what git ignores).
The schema is the one that the schemaFile option or graphql-config names, or --schema.
Exits with 0 when clean, 1 on errors, and 2 when it could not check.
With --strict, text that cannot be known without running code is an error too.`,
    load: async () => (await import('./check/command.js')).checkCommand,
  },
  lsp: {
    usage: '--stdio',
    help: 'Runs the language server, for an editor.',
    load: async () => (await import('./lsp/command.js')).lspCommand,
  },
  suggest: {
    usage: '--schema <file or url> [--format ts|json] [--filters]',
    help: `Proposes the joins that the schema allows, ready to paste.
Says on stderr which foreign keys it left out, and why.
With --filters, also proposes filters by those relations.`,
    load: async () => (await import('./suggest/command.js')).suggestCommand,
  },
  explain: {
    usage: '<query file> [paths] [--format text|mermaid]',
    help: `Shows the upstream calls that a client query will cause, level by level.
Finds the joins in the paths and the schema as check does, and also takes:
  --schema <file or url>
  --operation <name>   one of the file's operations (default: all)
  --variables <json>   the values for @skip and @include
Exits with 1 when the query is invalid, and 2 when it could not explain.`,
    load: async () => (await import('./explain/command.js')).explainCommand,
  },
  schema: {
    usage: '[paths] [--schema <file or url>] [--strict]',
    help: `Prints the SDL that clients see: with the joins, and without what is hidden.
Finds the joins in the paths and the schema as check does. Runs no code and calls no upstream.
Exits with 1 on errors (with --strict, also if a part could not be read), and 2 when it could not print.`,
    load: async () => (await import('./schema/command.js')).schemaCommand,
  },
};

function helpFor(names: readonly string[]): string {
  const sections = Object.entries(COMMANDS)
    .filter(([name]) => names.includes(name))
    .map(
      ([name, { usage, help }]) => `graphql-join ${name} ${usage}\n${help.replace(/^/gm, '  ')}`,
    );
  return `Usage:\n\n${[...sections, 'graphql-join --help | --version'].join('\n\n')}`;
}

async function run([name, ...args]: string[]): Promise<number> {
  const names = Object.keys(COMMANDS);
  if (name === undefined) {
    console.error(helpFor(names));
    return 2;
  }
  const command = names.includes(name) ? COMMANDS[name] : undefined;
  const asks = (...flags: string[]): boolean => [name, ...args].some((arg) => flags.includes(arg));
  if (name === 'help' || asks('--help', '-h')) console.log(helpFor(command ? [name] : names));
  else if (asks('--version', '-v')) console.log(PACKAGE_VERSION);
  else if (command) return (await command.load())(args);
  else
    throw new InputError(`Unknown command "${name}". Use one of ${names.join(', ')}, or --help.`);
  return 0;
}

function describe(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (!(error instanceof Error)) return String(error);
  const isUsage = 'code' in error && String(error.code).startsWith('ERR_PARSE_ARGS');
  if (isUsage) return `${error.message.split(/\.\s/)[0]}. See graphql-join --help.`;
  return error.stack ?? error.message;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  console.error(`graphql-join: ${describe(error)}`);
  process.exitCode = 2;
}
