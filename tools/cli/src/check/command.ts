import { parseArgs } from 'node:util';
import { InputError } from '../../../language-server/src/input-error.js';
import type { Problem } from '../../../language-server/src/project/problem.js';
import type { Site } from '../../../language-server/src/source/site.js';
import { counted } from '../counted.js';
import { chooseFormat } from '../arguments.js';
import { formatGitHub, formatJson, formatText } from './formats.js';
import { loadProject } from '../load-project.js';

export const COULD_NOT_CHECK: readonly Problem['code'][] = [
  'no-schema',
  'unreadable-schema',
  'file-too-large',
];

const OPTIONS = {
  schema: { type: 'string' },
  format: { type: 'string' },
  strict: { type: 'boolean' },
} as const;

export async function checkCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const format = chooseFormat(values.format, ['text', 'json', 'github']);
  const { sites, problems } = await loadProject(positionals, values.schema);

  const inColour = process.stdout.isTTY === true && process.stdout.hasColors();
  const formats = { text: formatText, json: formatJson, github: formatGitHub };
  process.stdout.write(formats[format](problems, inColour));

  if (problems.some(({ code }) => COULD_NOT_CHECK.includes(code))) return 2;
  const skipped = problems.filter(({ code }) => code === 'not-checked').length;
  const failsStrictly = values.strict === true && skipped > 0;
  const fails = failsStrictly || problems.some(({ severity }) => severity === 'error');
  const checked = sites.flatMap(({ joins, computed, fieldNames }) => [
    ...joins,
    ...computed,
    ...fieldNames,
  ]);
  if (checked.length === 0 && !fails) {
    throw new InputError(
      `Found no join to check in ${positionals.join(', ') || process.cwd()}. ` +
        'Name the files or folders that use GraphQLJoinModule, @Join or createJoinedSchema.',
    );
  }
  const remark = `${counted(skipped, 'part')} could not be checked${failsStrictly ? ', which --strict does not allow' : ''}.\n`;
  if (format === 'text') process.stdout.write(summary(sites, problems) + (skipped ? remark : ''));
  else if (failsStrictly) process.stderr.write(remark);
  return fails ? 1 : 0;
}

function summary(sites: readonly Site[], problems: readonly Problem[]): string {
  const joins = counted(sites.flatMap((site) => site.joins).length, 'join');
  const computed = sites.flatMap((site) => site.computed).length;
  const subject = computed > 0 ? `${joins} and ${counted(computed, 'computed field')}` : joins;
  const findings = ['error', 'warning', 'hint'].flatMap((kind) => {
    const count = problems.filter(({ severity }) => severity === kind).length;
    return count > 0 ? [counted(count, kind)] : [];
  });
  return `Checked ${subject}: ${findings.join(', ') || 'no problems'}.\n`;
}
