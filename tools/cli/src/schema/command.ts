import { parseArgs } from 'node:util';
import { printSdl } from '@graphql-join/schema';
import { InputError } from '../../../language-server/src/input-error.js';
import type { Config } from '../../../language-server/src/project/check-sites.js';
import type { Problem } from '../../../language-server/src/project/problem.js';
import { COULD_NOT_CHECK } from '../check/command.js';
import { formatText } from '../check/formats.js';
import { filesOf, findingsIn, gatewaysOf } from '../choose-config.js';
import { clientViewOf } from '../client-view.js';
import { loadProject } from '../load-project.js';

const OPTIONS = { schema: { type: 'string' }, strict: { type: 'boolean' } } as const;

export async function schemaCommand(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const project = await loadProject(positionals, values.schema);
  const configs = gatewaysOf(project, positionals);
  const [first, ...others] = configs.map((config) => {
    const { schema, fault } = clientViewOf(config);
    return { config, fault, sdl: printSdl(schema) };
  });
  if (!first || others.some(({ sdl }) => sdl !== first.sdl)) {
    throw new InputError(
      `There are several gateways, in ${filesOf(configs)}. Name the file or the folder of one.`,
    );
  }

  const { config, fault, sdl } = first;
  // Remarks go to stderr, so that the output can be sent to a file.
  const findings = findingsIn(config, project);
  process.stderr.write(formatText(findings, false));
  if (findings.some(({ code }) => COULD_NOT_CHECK.includes(code))) return 2;
  if (findings.some(({ severity }) => severity === 'error')) return 1;
  if (fault) throw new InputError(fault);
  const remarks = remarksOn(config, findings);
  for (const remark of remarks) console.error(remark);
  if (remarks.length > 0 && values.strict) return 1;
  process.stdout.write(`${sdl}\n`);
  return 0;
}

/** How the output may differ from what the gateway serves. */
function remarksOn(config: Config, hints: readonly Problem[]): string[] {
  const options = config.sites
    .flatMap(({ gaps }) => gaps.map((gap) => gap.in))
    .filter((option) => option === 'hide' || option === 'expose');
  return [
    ...(hints.length > 0 ? ['What could not be read may be missing from the schema.'] : []),
    ...[...new Set(options)].map(
      (option) =>
        `Some options in ${filesOf([config])} cannot be known without running code. ` +
        `If they have "${option}", it is not applied: write it as a literal or a constant.`,
    ),
  ];
}
