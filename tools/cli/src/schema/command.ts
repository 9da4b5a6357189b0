import { parseArgs } from 'node:util';
import { printSchema } from 'graphql';
import { InputError } from '../../../language-server/src/input-error.js';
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
  const [config] = configs;
  if (!config || new Set(configs.map((each) => printSchema(clientViewOf(each).schema))).size > 1) {
    throw new InputError(
      `There are several gateways, in ${filesOf(configs)}. Name the file or the folder of one.`,
    );
  }

  // Remarks go to stderr, so that the output can be sent to a file.
  const findings = findingsIn(config, project);
  process.stderr.write(formatText(findings, false));
  if (findings.some(({ code }) => COULD_NOT_CHECK.includes(code))) return 2;
  if (findings.some(({ severity }) => severity === 'error')) return 1;
  const { schema, fault } = clientViewOf(config);
  if (fault) throw new InputError(fault);
  if (findings.length > 0) console.error('What could not be read may be missing from the schema.');
  if (findings.length > 0 && values.strict) return 1;
  process.stdout.write(`${printSchema(schema)}\n`);
  return 0;
}
