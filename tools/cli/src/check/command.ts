import { parseArgs } from 'node:util';
import { InputError } from '../../../language-server/src/input-error.js';
import type { Problem } from '../../../language-server/src/project/problem.js';
import { counted } from '../counted.js';
import { chooseFormat } from '../arguments.js';
import { formatGitHub, formatJson, formatText } from './formats.js';
import { loadProject } from '../load-project.js';

const COULD_NOT_CHECK: readonly Problem['code'][] = [
  'no-schema',
  'unreadable-schema',
  'file-too-large',
];

export async function checkCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { schema: { type: 'string' }, format: { type: 'string' } },
  });
  const format = chooseFormat(values.format, ['text', 'json', 'github']);
  const { sites, problems } = await loadProject(positionals, values.schema);

  const inColour = process.stdout.isTTY === true && process.stdout.hasColors();
  const formats = { text: formatText, json: formatJson, github: formatGitHub };
  process.stdout.write(formats[format](problems, inColour));

  if (problems.some(({ code }) => COULD_NOT_CHECK.includes(code))) return 2;
  const joinCount = sites.flatMap(({ joins }) => joins).length;
  const hasErrors = problems.some(({ severity }) => severity === 'error');
  if (joinCount === 0 && !hasErrors) {
    throw new InputError(
      `Found no join to check in ${positionals.join(', ') || process.cwd()}. ` +
        'Name the files or folders that use GraphQLJoinModule, @Join or createJoinedSchema.',
    );
  }
  if (format === 'text') process.stdout.write(summary(joinCount, problems));
  return hasErrors ? 1 : 0;
}

function summary(joinCount: number, problems: readonly Problem[]): string {
  const findings = ['error', 'warning', 'hint'].flatMap((kind) => {
    const count = problems.filter(({ severity }) => severity === kind).length;
    return count > 0 ? [counted(count, kind)] : [];
  });
  return `Checked ${counted(joinCount, 'join')}: ${findings.join(', ') || 'no problems'}.\n`;
}
