import { resolve } from 'node:path';
import { parseArgs, stripVTControlCharacters } from 'node:util';
import { GraphQLError, Source, parse, type DocumentNode } from 'graphql';
import { chooseFormat } from '../arguments.js';
import { formatText } from '../check/formats.js';
import { filesOf, findingsIn, gatewaysOf } from '../choose-config.js';
import { clientViewOf } from '../client-view.js';
import { loadProject } from '../load-project.js';
import { Files } from '../../../language-server/src/files/files.js';
import { InputError, messageOf } from '../../../language-server/src/input-error.js';
import { MAX_SOURCE_BYTES, inMebibytes } from '../../../language-server/src/limits.js';
import type { Config } from '../../../language-server/src/project/check-sites.js';
import { type Outcome, type Request, explainQuery } from './explain-query.js';
import { formatMermaid, formatTree } from './formats.js';

const OPTIONS = {
  schema: { type: 'string' },
  format: { type: 'string' },
  operation: { type: 'string' },
  variables: { type: 'string' },
} as const;

export async function explainCommand(args: string[]): Promise<number> {
  try {
    return await explain(args);
  } catch (error) {
    if (error instanceof GraphQLError) return refuse([error]);
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('The query is nested too deeply to read. Split it into shallower ones.');
  }
}

async function explain(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const format = chooseFormat(values.format, ['text', 'mermaid']);
  const [queryFile, ...paths] = positionals;
  const request = {
    document: readQuery(queryFile),
    operationName: values.operation,
    variables: readVariables(values.variables),
  };
  const project = await loadProject(paths, values.schema);
  const { config, errors, explanations } = choose(gatewaysOf(project, paths), request);
  // Text that could not be read may be why a field is unknown, or why a call is missing.
  const findings = findingsIn(config, project);
  process.stderr.write(formatText(findings, false));
  if (findings.some(({ severity }) => severity === 'error')) {
    throw new InputError('The joins have errors. Correct those first.');
  }
  if (errors.length > 0) return refuse(errors);
  process.stdout.write({ text: formatTree, mermaid: formatMermaid }[format](explanations));
  return 0;
}

function refuse(errors: readonly GraphQLError[]): number {
  console.error(stripVTControlCharacters(errors.map(String).join('\n\n')));
  return 1;
}

function readQuery(path: string | undefined): DocumentNode {
  if (!path) throw new InputError('explain needs a query. Name a file that holds one.');
  const file = new Files().read(resolve(path));
  if (!file) throw new InputError(`There is no query file at ${resolve(path)}. Check the path.`);
  if (file.tooLarge) {
    throw new InputError(`"${path}" is larger than ${inMebibytes(MAX_SOURCE_BYTES)}. Split it up.`);
  }
  if (file.text.trim() === '') throw new InputError(`"${path}" is empty. Write a query in it.`);
  return parse(new Source(file.text, path));
}

function readVariables(json = '{}'): Request['variables'] {
  const remedy = `--variables takes a JSON object, like '{"withAuthor": true}'`;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new InputError(`${remedy}: ${messageOf(error)}.`);
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return { ...value };
  throw new InputError(`${remedy}, but got ${json}.`);
}

/** Of a project's configurations, the one that the query is meant for. */
function choose(configs: readonly Config[], request: Request): Outcome & { config: Config } {
  const outcomes = configs
    .map((config) => ({ config, ...explainQuery(config.checked, request, clientViewOf(config)) }))
    .sort((a, b) => a.errors.length - b.errors.length);
  const fitting = outcomes.filter(({ errors }) => errors.length === 0);
  const [best] = outcomes;
  if (best && new Set(fitting.map(({ explanations }) => formatTree(explanations))).size <= 1) {
    return best;
  }
  const files = filesOf(fitting.map(({ config }) => config));
  throw new InputError(
    `The query fits several configurations, in ${files}. Name one file after the query file.`,
  );
}
