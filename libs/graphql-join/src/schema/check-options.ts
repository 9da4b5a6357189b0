import { Kind, isSchema } from 'graphql';
import { DEFAULT_LIMITS } from '../engine/settings.js';
import { isArray, isObject, isRecord } from '../engine/values/objects.js';
import { LONGEST_TIMER_MS } from '../upstreams/transport/deadline.js';
import {
  aFunction,
  anObject,
  anything,
  aString,
  listOf,
  mapOf,
  mustBe,
  shape,
  text,
  throwIfAny,
  wholeNumber,
  type Check,
} from './expectations.js';
import type { Host } from './host.js';

const sdl = mustBe(
  'SDL, as a string or a DocumentNode',
  (value) => typeof value === 'string' || (isObject(value) && value.kind === Kind.DOCUMENT),
);

const resolver: Check = (value, path) =>
  isRecord(value)
    ? shape({ selectionSet: aString, resolve: aFunction }, ['resolve'])(value, path)
    : aString(value, path).map(
        (problem) => `${problem} For code, write { selectionSet, resolve }.`,
      );

const DEFINITIONS = {
  typeDefs: (value, path) => (isArray(value) ? listOf(sdl) : sdl)(value, path),
  resolvers: mapOf(mapOf(resolver)),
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

const namePrefix = mustBe(
  'the start of a GraphQL name, like "Shop" or "shop_"',
  (value) => typeof value === 'string' && /^(?!__)[A-Za-z_]\w*$/.test(value),
);

const prefix: Check = (value, path) =>
  isRecord(value)
    ? shape({ types: namePrefix, rootFields: namePrefix })(value, path)
    : mustBe("an object, like { types: 'Shop', rootFields: 'shop_' }", isRecord)(value, path);

const ANY_FORM = { transforms, prefix, expose: listOf(text) } satisfies Record<string, Check>;

const headerValue = mustBe('a string', (value) => value === undefined || typeof value === 'string');

const REMOTE = {
  sdl: (value, path) => (isRecord(value) ? [] : text(value, path)),
  transactional: mustBe('true or false', (value) => typeof value === 'boolean'),
} satisfies Record<string, Check>;

export const UPSTREAM_FORMS: Readonly<Record<string, Readonly<Record<string, Check>>>> = {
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
      return shape({ ...UPSTREAM_FORMS[form], ...ANY_FORM, ...own }, [form])(value, path);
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
