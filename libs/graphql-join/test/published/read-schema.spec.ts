import { describe, expect, it } from '@jest/globals';
import {
  Source,
  buildSchema,
  introspectionFromSchema,
  parse,
  printSchema,
  validateSchema,
} from 'graphql';
import { readSchema, readSchemaSources } from '../../src/language/read-schema.js';

const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

/** The schema on one line. Start-up and the editor must read the same one. */
function read(published: string | object) {
  const warnings: string[] = [];
  const schema = readSchema(published, (warning) => warnings.push(warning));
  const sdl = printSchema(schema);
  expect(validateSchema(buildSchema(sdl))).toEqual([]);
  if (typeof published === 'string') {
    expect(printSchema(readSchemaSources([new Source(published)]))).toBe(sdl);
  }
  return { sdl: oneLine(sdl), warnings };
}

const introspectionOf = (sdl: string): any =>
  JSON.parse(JSON.stringify(introspectionFromSchema(buildSchema(sdl))));

describe('a schema is read whole from', () => {
  const sdl = printSchema(
    buildSchema(`
      "A shop." schema { query: Root }
      "A tag." directive @tag(name: String = "a") repeatable on FIELD | QUERY
      scalar Url @specifiedBy(url: "https://example.com/url")
      enum Order { ASC DESC @deprecated(reason: "No.") }
      input By @oneOf { id: ID  url: Url }
      input Page { first: Int! = 10  order: [Order!] = [ASC] }
      interface Node { id: ID! }
      type Book implements Node { "É \\"id\\"." id: ID! }
      type Mutation { notARoot: Int }
      union Item = Book
      type Root { items(by: By, page: Page = { first: 5 }, old: Int @deprecated): [[Item!]]! }`),
  );
  const result = introspectionOf(sdl);
  const json = JSON.stringify({ data: result });

  it.each<[string, string | object]>([
    ['SDL', sdl],
    ['SDL with a byte-order mark and Windows line ends', `\uFEFF${sdl.replaceAll('\n', '\r\n')}`],
    ['a parsed document', parse(sdl)],
    ['introspection', result],
    ['introspection under "data"', { data: result }],
    ['the inside of "__schema"', result.__schema],
    ['introspection as text', JSON.stringify(result)],
    ['introspection as text with a byte-order mark', `\uFEFF\n${json}`],
    ["a file's bytes", Buffer.from(sdl)],
    ["a file's bytes in UTF-16", Buffer.from(`\uFEFF${json}`, 'utf16le')],
  ])('%s', (_, published) => {
    expect(read(published)).toEqual({ sdl: oneLine(sdl), warnings: [] });
  });
});

it.each([
  [
    "AppSync's scalars and directives",
    'type Query @aws_iam { at(json: AWSJSON): AWSDateTime @aws_auth(cognito_groups: ["a"]) }',
    'type Query { at(json: AWSJSON): AWSDateTime } scalar AWSDateTime scalar AWSJSON',
  ],
  [
    "graphql-java's older syntax",
    'interface A { a: Int } interface B { a: Int } type Query implements A, B {} extend type Query { a: Int }',
    'interface A { a: Int } interface B { a: Int } type Query implements A & B { a: Int }',
  ],
  [
    'a Federation 1 subgraph',
    'extend type Query { me: User } extend type User @key(fields: "id") { id: ID! @external }',
    'type Query { me: User } type User { id: ID! }',
  ],
  [
    'a Federation 2 subgraph',
    `extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])
     directive @key(fields: FieldSet!) repeatable on OBJECT
     type Query { me: User @federation__shareable } type User @key(fields: "id") { id: ID! }`,
    'directive @key(fields: FieldSet!) repeatable on OBJECT type Query { me: User } type User { id: ID! } scalar FieldSet',
  ],
  [
    'repeated definitions',
    'type Query { a: E a: E } type Query { b: U } enum E { X X } union U = Query | Query',
    'type Query { a: E b: U } enum E { X } union U = Query',
  ],
  [
    "graphql's own scalars, directives and types",
    `scalar ID directive @skip(unless: Int) on QUERY directive @deprecated on OBJECT
     type __Schema { a: Int } type Query { __schema: __Schema __typename: String a: ID }`,
    'type Query { a: ID }',
  ],
  [
    'a required input that is deprecated',
    'input I { a: Int! @deprecated(reason: "No.") } type Query { f("An I." i: I! @deprecated): Int }',
    'input I { """Deprecated: No.""" a: Int! } type Query { f( """ An I. Deprecated: No longer supported """ i: I! ): Int }',
  ],
  [
    'an input with @oneOf and a default',
    'input I @oneOf { a: Int = 1 } type Query { f(i: I): Int }',
    'input I { a: Int = 1 } type Query { f(i: I): Int }',
  ],
  [
    'a default that needs its own type',
    'input I { not: I = {} } type Query { f(i: I): Int }',
    'input I { """Default: `{}`""" not: I } type Query { f(i: I): Int }',
  ],
  [
    'inputs that need each other',
    'input A { b: B! all: [A!]! } input B { a: A! } type Query { f(a: A): Int }',
    'input A { b: B all: [A!]! } input B { a: A! } type Query { f(a: A): Int }',
  ],
  [
    "an interface's interface that a type does not list",
    'interface A { a: Int } interface B implements A { a: Int } type Query implements B { a: Int! }',
    'interface A { a: Int } interface B implements A { a: Int } type Query implements B & A { a: Int! }',
  ],
])('takes %s', (_, published, sdl) => {
  expect(read(published)).toEqual({ sdl, warnings: [] });
});

describe('a default', () => {
  const types = 'scalar JSON enum E { A } input I { json: JSON, n: Int! = 1 }';
  const argumentOf = (published: string | object) =>
    readSchema(published).getQueryType()!.getFields().f.args[0];

  it.each([
    ['JSON', '{}'],
    ['JSON', '[1]'],
    ['JSON', '1e999'],
    ['[JSON!]', '[{a: 1}]'],
    ['I', '{json: {}}'],
    ['I', '{other: 1}'],
    ['E', '"A"'],
    ['Int', '9007199254740991'],
    ['Int', 'null'],
  ])('of %s! = %s moves to the description, and the input stays optional', (type, value) => {
    const argument = argumentOf(`${types} type Query { f(a: ${type}! = ${value}): Int }`);
    expect(String(argument.type)).toBe(type);
    expect(argument.defaultValue).toBeUndefined();
    expect(argument.description!.replaceAll(' ', '')).toBe(
      `Default:\`${value.replaceAll(' ', '')}\``,
    );
  });

  it.each([
    ['JSON', '"{}"', '{}'],
    ['[JSON]', '[]', []],
    ['[E]', 'A', ['A']],
    ['I', '{json: 2}', { json: 2, n: 1 }],
  ])('of %s = %s is kept', (type, value, expected) => {
    const argument = argumentOf(`${types} type Query { f(a: ${type} = ${value}): Int }`);
    expect(argument.defaultValue).toEqual(expected);
  });

  it.each(['{}', '{"a": 1}', "{'a': None}"])('that introspection gives as %s is noted', (text) => {
    const result = introspectionOf('scalar JSON type Query { f(a: JSON!): Int }');
    const query = result.__schema.types.find(({ name }: any) => name === 'Query');
    query.fields[0].args[0].defaultValue = text;
    expect(read(result).sdl).toContain(`f( """Default: \`${text}\`""" a: JSON ): Int`);
  });
});

it.each([
  ['type Query { a: Int __id: ID }', 'type Query { a: Int }', 'Query.__id (an illegal name)'],
  ['type Query { a: Int } type Mutation', 'type Query { a: Int }', 'Mutation (it is empty)'],
  [
    'schema { query: Query mutation: M } type Query { a: Int } type M { b: __Meta } type __Meta { a: Int }',
    'type Query { a: Int }',
    '__Meta (an illegal name), M.b (it needs __Meta), M (it is empty)',
  ],
  [
    'input None type Query { a(where: None): Int b(where: None!): Int }',
    'type Query { a: Int }',
    'None (it is empty), Query.b (it needs "where"), Query.a.where (it needs None)',
  ],
  [
    'interface I { a: Int b: Int! c(x: Int): Int d: Int } type Query implements I { a: Int b: Int c: Int }',
    'interface I { a: Int } type Query implements I { a: Int b: Int c: Int }',
    'I.b (Query does not match it), I.c (Query does not match it), I.d (Query does not match it)',
  ],
])('leaves out what is not valid in %s, and says so', (published, sdl, omitted) => {
  expect(read(published)).toEqual({
    sdl,
    warnings: [`These parts are not valid GraphQL, and are left out: ${omitted}.`],
  });
});

it('leaves out the illegal names and locations that only introspection can hold', () => {
  const result = introspectionOf('directive @d on QUERY enum E { A B } type Query { e: E b: Int }');
  const named = (list: any[], name: string) => list.find((each) => each.name === name);
  named(result.__schema.types, 'E').enumValues[1].name = 'true';
  named(result.__schema.types, 'Query').fields[1].name = 'first-name';
  named(result.__schema.types, 'Query').interfaces = null;
  named(result.__schema.directives, 'd').locations.push('ELSEWHERE');
  expect(read(result)).toEqual({
    sdl: 'directive @d on QUERY enum E { A } type Query { e: E }',
    warnings: [expect.stringMatching(/E\.true .*Query\.first-name /)],
  });
});

it('warns of rules that only a Federation router enforces', () => {
  const { warnings } = read(`
    extend schema @link(url: "", import: [{ name: "@inaccessible", as: "@private" }, "@authenticated"])
    type Query { a: Int @private  b: Int @authenticated  c: Int @federation__policy  d: Int @tag }`);
  expect(warnings).toEqual([
    expect.stringContaining(
      'open: Query.a (@private), Query.b (@authenticated), Query.c (@federation__policy). Put',
    ),
  ]);
});

it('warns of a schema with no root type', () => {
  const warnings: string[] = [];
  readSchema('type Root { a: Int }', (warning) => warnings.push(warning));
  expect(warnings).toEqual([expect.stringContaining('add "schema { query: Name }"')]);
});

it.each<[string, string | object, RegExp]>([
  ['bad syntax', 'type Query {\n a: }', /^Syntax Error.* See line 2, column 5\.$/],
  ['a misspelt type', 'type Query {\n a: Strng }', /"Strng"\. Did you mean "String"\? See line 2/],
  ['an unknown scalar', 'type Query { a: Timestamptz }', /add "scalar Timestamptz"\. See line 1/],
  [
    'two types for a field',
    'type Query { a: Int\n a: ID }',
    /"Query\.a" is defined as "Int" and as "ID".*line 2/,
  ],
  ['two kinds for a type', 'type Query { a: A } scalar A\nenum A { X }', /two kinds.*line 2/],
  [
    'an input as a result',
    'input I { a: Int }\ntype Query { i: I }',
    /Query\.i must be Output.*a copy.*line 2/,
  ],
  ['a union of scalars', 'union U = Int type Query { u: U }', /Union type U.*a copy/],
  ['a wrong reason', 'type Query { a: Int @deprecated(reason: 1) }', /"reason".*line 1, column 41/],
  ['only blanks', ' \n', /^It is empty\.$/],
  ['an operation', 'query { a }', /^It defines no type\.$/],
  ['a path', './schemas/shop.graphql', /a path or a URL.*readFileSync/],
  ['UTF-16 read as UTF-8', Buffer.from('\uFEFFtype', 'utf16le').toString(), /Save it as UTF-8/],
  ['Latin-1', Buffer.from('"é" scalar A', 'latin1'), /Save it as UTF-8/],
  ['JSON that is cut off', '{"data":{"__sch', /not valid JSON/],
  ['a refusal', { errors: [{ message: 'Sign in.' }] }, /not the result of an intro.*Sign in/],
  ['a GraphQLSchema', buildSchema('type Query { a: Int }'), /printSchema/],
  ['names alone', { __schema: { types: [{ name: 'Query' }] } }, /"Query" has no known "kind"/],
  ['deep lists', `type Query { a: ${'['.repeat(50_000)}`, /nested too deeply/],
])('refuses %s, and says why', (_, published, message) => {
  expect(() => readSchema(published)).toThrow(message);
});

it('reads or refuses clearly an introspection with any one value spoilt', () => {
  const result = introspectionOf(`
    directive @d(a: Int) on QUERY  enum E { A }  input I { e: E = A }  union U = Query
    interface N { f(i: I): [U!] }  type Query implements N { f(i: I): [U!] }`);
  const { __schema: schema } = result;
  schema.types = schema.types.filter(({ name }: any) => !name.startsWith('__'));
  schema.directives.length = 1;

  const spoil = (holder: any): void => {
    for (const [key, value] of Object.entries(holder)) {
      for (holder[key] of [null, 7, 'x', [null], {}]) {
        try {
          printSchema(readSchema(result));
        } catch (error: any) {
          expect(error.cause.name).toBe('GraphQLError');
        }
      }
      holder[key] = value;
      if (value && typeof value === 'object') spoil(value);
    }
  };
  spoil(result);
  expect.hasAssertions();
});
