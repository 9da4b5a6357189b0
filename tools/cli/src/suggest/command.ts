import { parseArgs } from 'node:util';
import { chooseFormat } from '../arguments.js';
import { loadSchema } from '../load-schema.js';
import { InputError } from '../../../language-server/src/input-error.js';
import { formatJson, formatTypeScript } from './formats.js';
import { suggestJoins } from '../../../language-server/src/suggest/suggest-joins.js';

const NOTHING_FOUND = `Found no join to propose. A proposal needs a field like "authorId", "author_id" or
"authorIds", a type of that name, and a root field that fetches by the key. Relations that the
schema has already are skipped. To join across upstreams, give --schema the file that the
schemaFile option writes, which holds them all.`;

const NO_FILTER = `Found no filter to propose. Both sides of a relation need an input with comparisons for
their columns, as in "where: { authorId: { in } }".`;

export async function suggestCommand(args: string[]): Promise<number> {
  const { values } = parseArgs({
    args,
    options: {
      schema: { type: 'string' },
      format: { type: 'string' },
      filters: { type: 'boolean' },
    },
  });
  const format = chooseFormat(values.format, ['ts', 'json']);
  if (!values.schema) {
    throw new InputError('suggest needs a schema. Add --schema with a file or an http(s) URL.');
  }
  const schema = await loadSchema(values.schema);
  const { proposals, omissions, caveats } = suggestJoins(schema, { withFilters: values.filters });

  // Remarks go to stderr, so that the output can be sent to a file.
  if (format === 'json') process.stdout.write(formatJson(proposals));
  else if (proposals.length > 0) process.stdout.write(formatTypeScript(proposals));
  if (proposals.length === 0) console.error(NOTHING_FOUND);
  else if (values.filters && !proposals.some(({ isFilter }) => isFilter)) console.error(NO_FILTER);
  for (const { subject, reason } of caveats) console.error(`Check ${subject}: ${reason}.`);
  for (const { subject, reason } of omissions) console.error(`Left out ${subject}: ${reason}.`);
  return 0;
}
