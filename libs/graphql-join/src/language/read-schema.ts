import {
  GraphQLError,
  Kind,
  Source,
  buildASTSchema,
  isSchema,
  validateSchema,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import { IS_GRAPHQL_17 } from './graphql-versions.js';
import { collectDefinitions, toDocument, type Definitions } from './published/definitions.js';
import { fromIntrospection } from './published/from-introspection.js';
import { leaveOutIllegal } from './published/leave-out.js';
import { mendInputs } from './published/mend-inputs.js';
import {
  addInheritedInterfaces,
  leaveOutUnmatchedFields,
  mendDeprecations,
} from './published/mend-interfaces.js';
import { parseSdl } from './published/parse-sdl.js';
import { resolveNames } from './published/resolve-names.js';
import { findRouterRules } from './published/router-rules.js';

// The one reader of what a server publishes, for start-up, the CLI and the editor. Servers in other
// languages allow more than graphql-js does, and users cannot change them, so it mends what it can.

const MAX_LISTED = 10;

/**
 * An upstream's schema, from SDL or from introspection. Throws an error that says what is wrong,
 * and where. `warn` is given what the user should know of a schema that was accepted.
 */
export function readSchema(
  published: string | object,
  warn: (message: string) => void = () => undefined,
): GraphQLSchema {
  try {
    const { schema, warnings } = readJudged(published, true);
    for (const warning of warnings) warn(warning);
    return schema;
  } catch (error) {
    if (error instanceof RangeError) throw new Error('It is nested too deeply.', { cause: error });
    if (!(error instanceof GraphQLError)) throw error;
    const located = withLocation(error, () => readJudged(published, false));
    const place = located.locations?.at(-1);
    const where = place ? ` See line ${place.line}, column ${place.column}.` : '';
    throw new Error(located.message + where, { cause: error });
  }
}

/**
 * One schema of several texts, each SDL or introspection JSON, mended as `readSchema` mends it.
 * It is not judged, which would take as long as building it. A `GraphQLError` has the source at fault.
 */
export function readSchemaSources(sources: readonly Source[]): GraphQLSchema {
  const read = (noLocation: boolean): GraphQLSchema => {
    const definitions = collectDefinitions(sources.map((each) => parseText(each, noLocation)));
    mend(definitions);
    return buildASTSchema(toDocument(definitions), { assumeValid: true });
  };
  try {
    return read(true);
  } catch (error) {
    throw error instanceof GraphQLError ? withLocation(error, () => read(false)) : error;
  }
}

export function isJsonText(text: string): boolean {
  return /^\s*\{/.test(text);
}

/** Locations double a schema's memory, so the text is read with them only to place an error. */
function withLocation(error: GraphQLError, readWithLocations: () => unknown): GraphQLError {
  try {
    if (error.nodes) readWithLocations();
  } catch (again) {
    if (again instanceof GraphQLError) return again;
  }
  return error;
}

function readJudged(
  published: string | object,
  noLocation: boolean,
): { schema: GraphQLSchema; warnings: string[] } {
  const definitions = collectDefinitions([documentOf(published, noLocation)]);
  if (definitions.types.size === 0) throw new GraphQLError('It defines no type.');
  const omissions = mend(definitions);
  // Servers use directives that they do not define.
  const schema = buildASTSchema(toDocument(definitions), { assumeValidSDL: true });

  // Another upstream may bring the Query type.
  const isAboutQuery = ({ message }: GraphQLError): boolean =>
    message === 'Query root type must be provided.';
  const [first, ...others] = [...definitions.conflicts, ...validateSchema(schema)].filter(
    (error) => !isAboutQuery(error),
  );
  if (first) {
    const more = others.length ? ` That is the first of ${others.length + 1} problems.` : '';
    const remedy = 'Correct it in a copy of the schema, and give that as "sdl".';
    throw new GraphQLError(`${first.message}${more} ${remedy}`, { nodes: first.nodes });
  }
  return { schema, warnings: warningsOf(schema, omissions, findRouterRules(definitions)) };
}

/** Returns what it had to leave out. */
function mend(definitions: Definitions): string[] {
  resolveNames(definitions);
  addInheritedInterfaces(definitions);
  if (IS_GRAPHQL_17) mendDeprecations(definitions);
  const omissions: string[] = [];
  for (;;) {
    mendInputs(definitions);
    const found = [...leaveOutIllegal(definitions), ...leaveOutUnmatchedFields(definitions)];
    if (found.length === 0) return omissions;
    omissions.push(...found);
  }
}

function warningsOf(schema: GraphQLSchema, omissions: string[], routerRules: string[]): string[] {
  const warnings: string[] = [];
  if (omissions.length > 0) {
    warnings.push(`These parts are not valid GraphQL, and are left out: ${listed(omissions)}.`);
  }
  if (routerRules.length > 0) {
    warnings.push(
      `Only a Federation router enforces these, so here they are open: ${listed(routerRules)}. ` +
        'Put them in "hide", or guard them with "decorators".',
    );
  }
  if (!schema.getQueryType() && !schema.getMutationType() && !schema.getSubscriptionType()) {
    warnings.push(
      'It has no Query type, so nothing can be asked of it. If its root type has another name, ' +
        'add "schema { query: Name }". To reach "_entities" of a subgraph, leave "sdl" out.',
    );
  }
  return warnings;
}

function listed(items: readonly string[]): string {
  const more = items.length > MAX_LISTED ? `, and ${items.length - MAX_LISTED} more` : '';
  return items.slice(0, MAX_LISTED).join(', ') + more;
}

function documentOf(published: string | object, noLocation: boolean): DocumentNode {
  if (published instanceof Uint8Array) return documentOf(decode(published), noLocation);
  if (typeof published === 'string') return parseText(new Source(published), noLocation);
  if (isSchema(published)) {
    throw new GraphQLError('It is a GraphQLSchema. Give printSchema() of it.');
  }
  return isDocument(published) ? published : fromIntrospection(published);
}

function isDocument(value: object): value is DocumentNode {
  return 'kind' in value && value.kind === Kind.DOCUMENT;
}

/** Windows PowerShell saves what a command prints as UTF-16. */
function decode(bytes: Uint8Array): string {
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0] ?? 0];
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new GraphQLError('It is in an unknown encoding. Save it as UTF-8.');
  }
}

function parseText(source: Source, noLocation: boolean): DocumentNode {
  const text = source.body.trim();
  const refusal = (message: string): GraphQLError => new GraphQLError(message, { source });
  if (text === '') throw refusal('It is empty.');
  if (text.slice(0, 8).includes('\0')) throw refusal('It is UTF-16. Save it as UTF-8.');
  if (/^(https?:\/\/\S+|[^\n{}"#]+\.(graphqls?|gql|json))$/.test(text)) {
    throw refusal("It is a path or a URL. Give the file's text, as readFileSync(path) does.");
  }
  if (!isJsonText(text)) return parseSdl(source, noLocation);
  try {
    return fromIntrospection(JSON.parse(text));
  } catch (error) {
    if (error instanceof GraphQLError) throw refusal(error.message);
    throw error instanceof SyntaxError ? refusal(`It is not valid JSON: ${error.message}.`) : error;
  }
}
