import { Kind, isSchema } from 'graphql';
import { DEFAULT_LIMITS } from '../engine/settings.js';
import { isArray, isObject, isRecord } from '../engine/values/objects.js';
import { optionError } from '../language/join-config-error.js';
import { suggestName } from '../language/reporter.js';
import { LONGEST_TIMER_MS } from '../upstreams/transport/deadline.js';
import type { Host } from './host.js';

/** Gives what is wrong with the option at `path`. */
type Check = (value: unknown, path: string) => string[];

function mustBe(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, path) =>
    accepts(value) ? [] : [`"${path}" must be ${expected}, but got ${describe(value)}.`];
}

/** Never the text of a string, which may be a credential. */
function describe(value: unknown): string {
  if (typeof value === 'string') return value ? 'a string' : 'an empty string';
  if (typeof value === 'function') return 'a function';
  return isArray(value) ? 'an array' : isObject(value) ? 'an object' : String(value);
}

const anything: Check = () => [];
const anObject = mustBe('an object', isRecord);
const aFunction = mustBe('a function', (value) => typeof value === 'function');
const aString = mustBe('a string', (value) => typeof value === 'string');
const text = mustBe(
  'a string that is not empty',
  (value) => typeof value === 'string' && value !== '',
);

function wholeNumber(least: number, most: number): Check {
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  const isWhole = (value: number): boolean => Number.isInteger(value) || value === Infinity;
  return mustBe(
    `a whole number ${range}`,
    (value) => typeof value === 'number' && isWhole(value) && value >= least && value <= most,
  );
}

function listOf(item: Check): Check {
  return (value, path) =>
    isArray(value)
      ? value.flatMap((each, index) => item(each, `${path}[${index}]`))
      : mustBe('an array', isArray)(value, path);
}

function mapOf(item: Check): Check {
  return (value, path) =>
    isRecord(value)
      ? Object.entries(value).flatMap(([key, each]) => item(each, `${path}.${key}`))
      : anObject(value, path);
}

function shape(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, path) => {
    if (!isRecord(value)) return anObject(value, path || 'options');
    const known = Object.keys(checks);
    return [...new Set([...required, ...Object.keys(value)])].flatMap((key) => {
      const at = path ? `${path}.${key}` : key;
      if (!known.includes(key)) {
        return `Unknown option "${at}".${suggestName(key, known) || ` Use ${known.join(', ')}.`}`;
      }
      return value[key] === undefined && !required.includes(key)
        ? []
        : (checks[key]?.(value[key], at) ?? []);
    });
  };
}

const sdl = mustBe(
  'SDL, as a string or a DocumentNode',
  (value) => typeof value === 'string' || (isObject(value) && value.kind === Kind.DOCUMENT),
);

const DEFINITIONS = {
  typeDefs: (value, path) => (isArray(value) ? listOf(sdl) : sdl)(value, path),
  resolvers: mapOf(mapOf(aString)),
} satisfies Record<string, Check>;

const graphqlTools = shape({
  batchDelegateToSchema: aFunction,
  delegateToSchema: aFunction,
  stitchSchemas: aFunction,
});

const transforms = listOf(
  mustBe(
    'a transform, like new RenameTypes(…)',
    (value) =>
      isObject(value) &&
      ['transformSchema', 'transformRequest', 'transformResult'].some((method) => method in value),
  ),
);

const headerValue = mustBe('a string', (value) => value === undefined || typeof value === 'string');

const REMOTE = {
  sdl: (value, path) => (isRecord(value) ? [] : text(value, path)),
  transactional: mustBe('true or false', (value) => typeof value === 'boolean'),
} satisfies Record<string, Check>;

const UPSTREAM_FORMS: Readonly<Record<string, Readonly<Record<string, Check>>>> = {
  schema: { schema: mustBe('a GraphQLSchema', isSchema) },
  url: {
    url: text,
    ...REMOTE,
    headers: (value, path) => (typeof value === 'function' ? [] : mapOf(headerValue)(value, path)),
    forwardHeaders: listOf(text),
    forwardResponseHeaders: listOf(text),
    timeoutMs: wholeNumber(1, LONGEST_TIMER_MS),
    retries: wholeNumber(0, Infinity),
    subscriptions: mustBe('"ws" or "sse"', (value) => value === 'ws' || value === 'sse'),
  },
  executor: { executor: aFunction, ...REMOTE },
};

function upstream(own: Readonly<Record<string, Check>>): Check {
  return (value, path) => {
    if (!isRecord(value)) return anObject(value, path);
    const forms = Object.keys(UPSTREAM_FORMS);
    const given = forms.filter((form) => value[form] !== undefined);
    // A `url` from an unset environment variable is there, but undefined.
    const [form, other] = given.length > 0 ? given : forms.filter((each) => each in value);
    if (form && !other)
      return shape({ ...UPSTREAM_FORMS[form], transforms, ...own }, [form])(value, path);
    const has = Object.keys(value).map((key) => `"${key}"`);
    return [
      `"${path}" must have just one of "schema", "url" and "executor", but has ${has.join(', ') || 'none'}.`,
    ];
  };
}

const limits = shape({
  ...Object.fromEntries(
    Object.keys(DEFAULT_LIMITS).map((name) => [name, wholeNumber(1, Infinity)]),
  ),
  startupTimeoutMs: wholeNumber(0, LONGEST_TIMER_MS),
});

function unchecked(names: readonly string[] = []): Record<string, Check> {
  return Object.fromEntries(names.map((name) => [name, anything]));
}

/** Throws a `JoinConfigError` that names each unknown or ill-typed option. */
export function checkOptions(options: unknown, { ownOptions, definitions = [] }: Host): void {
  const check = shape({
    ...DEFINITIONS,
    upstreams: mapOf(upstream(unchecked(ownOptions?.upstream))),
    variables: mapOf(shape({ type: text, from: aFunction }, ['type', 'from'])),
    hide: listOf(text),
    schemaFile: text,
    limits,
    onSubquery: aFunction,
    onWarning: aFunction,
    graphqlTools,
    ...unchecked(ownOptions?.root),
  });
  const ofFeatures = definitions.flatMap((each) => shape(DEFINITIONS)(each, 'forFeature'));
  throwIfAny([...check(options, ''), ...ofFeatures]);
}

export function checkTransformOptions(options: unknown): void {
  throwIfAny(shape({ ...DEFINITIONS, graphqlTools })(options, ''));
}

function throwIfAny(problems: readonly string[]): void {
  if (problems.length > 0) throw optionError(...problems);
}
