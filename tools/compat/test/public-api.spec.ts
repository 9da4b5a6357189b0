// These names are a promise to users: add to them with care, and never rename or remove one.
import { describe, expect, it } from '@jest/globals';
import * as main from 'nestjs-graphql-join';
import * as core from 'nestjs-graphql-join/core';
import { globSync } from 'tinyglobby';
import ts from 'typescript';

const ENTRIES = { main: 'libs/graphql-join/src/index.ts', core: 'libs/graphql-join/src/core.ts' };

// Only the library's own declarations matter here, and its dependencies' take seconds to read.
const program = ts.createProgram(globSync('libs/graphql-join/src/**/*.ts'), {
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es5.d.ts'],
  noResolve: true,
});
const checker = program.getTypeChecker();

function exportsOf(entry: keyof typeof ENTRIES): ts.Symbol[] {
  const file = program.getSourceFile(ENTRIES[entry])!;
  return checker.getExportsOfModule(checker.getSymbolAtLocation(file)!);
}

function typeExportsOf(entry: keyof typeof ENTRIES): Set<string> {
  const names = exportsOf(entry).map(({ name }) => name);
  return new Set(names.filter((name) => !(name in { main, core }[entry])));
}

/** The property names of an exported type; for a union, of all its members. */
function propertiesOf(typeName: string): Set<string> {
  const symbol = [...exportsOf('main'), ...exportsOf('core')].find(({ name }) => name === typeName);
  const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(symbol!));
  const members = type.isUnion() ? type.types : [type];
  return new Set(members.flatMap((member) => member.getProperties()).map(({ name }) => name));
}

const words = (text: string) => new Set(text.split(/\s+/));

describe('nestjs-graphql-join', () => {
  it('exports these values', () => {
    expect(new Set(Object.keys(main))).toEqual(
      words('Computed GraphQLJoinModule Join JoinConfigError Upstreams UPSTREAM_OVERRIDES'),
    );
  });

  it('exports these types', () => {
    expect(typeExportsOf('main')).toEqual(
      words(`ComputedFieldOptions Diagnostic DiagnosticCode GraphQLJoinFeatureOptions GraphQLJoinModuleOptions
        GraphQLTools GuardedUpstreamOptions JoinDefinitions JoinFieldOptions Limits
        RequestVariable SubqueryEvent`),
    );
  });

  it.each(['forRoot', 'forRootAsync', 'forFeature'])('has GraphQLJoinModule.%s', (method) => {
    expect(main.GraphQLJoinModule).toHaveProperty(method, expect.any(Function));
  });
});

describe('nestjs-graphql-join/core', () => {
  it('exports these values, with the transform as the default', () => {
    expect(new Set(Object.keys(core))).toEqual(
      words('createJoinedSchema executeJoined GraphQLJoinTransform JoinConfigError default'),
    );
    expect(core.default).toBe(core.GraphQLJoinTransform);
    expect(core.JoinConfigError).toBe(main.JoinConfigError);
  });

  it('exports these types', () => {
    expect(typeExportsOf('core')).toEqual(
      words(`Diagnostic DiagnosticCode ExecutorUpstream GraphQLTools JoinDefinitions JoinOptions
        JoinTransformOptions Limits RequestVariable SchemaUpstream SubqueryEvent UpstreamOptions
        UrlUpstream`),
    );
  });
});

const OPTIONS = `upstreams typeDefs resolvers variables hide schemaFile limits onSubquery onWarning
  graphqlTools`;
const FIELD = 'name args description deprecationReason nullable complexity middleware';
const UPSTREAM = 'transforms prefix expose';
const SERVER = `${UPSTREAM} url sdl transactional headers forwardHeaders forwardResponseHeaders
  timeoutMs retries subscriptions`;

it.each([
  ['JoinOptions', OPTIONS],
  ['GraphQLJoinModuleOptions', `${OPTIONS} path decorators`],
  ['GraphQLJoinFeatureOptions', 'typeDefs resolvers path decorators'],
  ['JoinTransformOptions', 'typeDefs resolvers graphqlTools'],
  ['JoinFieldOptions', FIELD],
  ['ComputedFieldOptions', `${FIELD} selectionSet`],
  ['SchemaUpstream', `${UPSTREAM} schema`],
  ['UrlUpstream', SERVER],
  ['ExecutorUpstream', `${UPSTREAM} executor sdl transactional`],
  ['GuardedUpstreamOptions', `${SERVER} schema executor guards`],
  [
    'Limits',
    'maxBatchSize maxConcurrency maxJoinDepth maxRows maxFilterKeys maxResponseBytes startupTimeoutMs',
  ],
  ['RequestVariable', 'type from'],
  ['GraphQLTools', 'batchDelegateToSchema delegateToSchema stitchSchemas'],
  ['SubqueryEvent', 'upstream field join keyCount rowCount durationMs errors'],
])('%s has these properties', (typeName, properties) => {
  expect(propertiesOf(typeName)).toEqual(words(properties));
});
