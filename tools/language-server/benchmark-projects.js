// The projects that the benchmark opens. Each has 200 joins on GitHub's schema.

const JOIN_COUNT = 200;
const LIBRARIES = 40;
const SOURCE_FILES = 5000;

export const FORMS = [
  ['related: [Repository!]!', 'nodes(ids: $id) { ... on Repository { id } }'],
  ['related(n: Int! = 5): [Issue!]!', 'nodes(ids: $id) @slice(limit: $n) { ... on Issue { id } }'],
  ['related: User', 'nodes(ids: $own) @let(own: "id") @batch(maxSize: 100) { own: id }'],
  [
    'related: [SecurityAdvisory!]!',
    'securityAdvisories(first: 100, orderBy: { field: UPDATED_AT, direction: DESC }) { edges { node { id } } }',
  ],
];

const IMPORTS = `import { Module } from '@nestjs/common';
import { GraphQLJoinModule } from 'nestjs-graphql-join';`;

function typesOf(schema) {
  const types = schema.getPossibleTypes(schema.getType('Node')).slice(0, JOIN_COUNT);
  if (types.length < JOIN_COUNT) throw new Error('The schema has too few types.');
  return types.map(({ name }) => name);
}

function joinsOn(types) {
  const joins = types.map((type, index) => [type, ...FORMS[index % FORMS.length]]);
  return `  typeDefs: \`
${joins.map(([type, field]) => `    extend type ${type} { ${field} }`).join('\n')}
  \`,
  resolvers: {
${joins.map(([type, , query]) => `    ${type}: { related: \`${query}\` },`).join('\n')}
  },`;
}

export function oneFile(schema) {
  const source = `${IMPORTS}
GraphQLJoinModule.forRoot({
  schemaFile: 'github.graphql',
${joinsOn(typesOf(schema))}
});`;
  return { edited: 'joins.ts', files: { 'joins.ts': source } };
}

/** Two apps, which import 30 libraries each and share 20 of them, through aliases and barrels. */
export function monorepo(schema) {
  const types = typesOf(schema);
  const size = JOIN_COUNT / LIBRARIES;
  const numbers = Array.from({ length: LIBRARIES }, (_, number) => number);
  const files = {
    'tsconfig.base.json': JSON.stringify({
      compilerOptions: { paths: { '@acme/*': ['./libs/*/src/index.ts'] } },
    }),
    'apps/first/src/app.module.ts': app(numbers.slice(0, 30)),
    'apps/second/src/app.module.ts': app(numbers.slice(10)),
  };
  for (const number of numbers) {
    const own = library(number, types.slice(number * size, (number + 1) * size));
    for (const [name, text] of Object.entries(own)) files[`libs/lib${number}/${name}`] = text;
  }
  return { edited: 'libs/lib15/src/lib/lib.module.ts', files };
}

function app(libraries) {
  return `${IMPORTS}
${libraries.map((number) => `import { Lib${number}Module } from '@acme/lib${number}';`).join('\n')}
@Module({
  imports: [
    GraphQLJoinModule.forRoot({ schemaFile: 'github.graphql' }),
    ${libraries.map((number) => `Lib${number}Module`).join(', ')},
  ],
})
export class AppModule {}`;
}

/** Four joins in a `forFeature` and one on a class, among services of about 2 kB. */
function library(number, [model, ...types]) {
  const files = {
    'src/lib/lib.module.ts': `${IMPORTS}
import { LibResolver } from './lib.resolver';
@Module({ providers: [LibResolver], imports: [GraphQLJoinModule.forFeature({
${joinsOn(types)}
})] })
export class Lib${number}Module {}`,
    'src/lib/lib.model.ts': `import { ObjectType } from '@nestjs/graphql';
import { Join } from 'nestjs-graphql-join';
@ObjectType('${model}')
export class Model${number} {
  @Join('User', 'nodes(ids: $id) { id }') related?: unknown;
}`,
    'src/lib/lib.resolver.ts': `import { Query, Resolver } from '@nestjs/graphql';
import { Model${number} } from './lib.model';
@Resolver()
export class LibResolver {
  @Query(() => [Model${number}]) all${number}() { return []; }
}`,
  };
  const serviceCount = SOURCE_FILES / LIBRARIES - Object.keys(files).length - 1;
  for (let index = 0; index < serviceCount; index++) {
    files[`src/lib/area${index % 10}/s${index}.service.ts`] = service(number, index);
  }
  const exports = Object.keys(files).map((name) => `export * from './${name.slice(4, -3)}';`);
  return {
    ...files,
    'src/index.ts': exports.join('\n'),
    'tsconfig.json': JSON.stringify({ extends: '../../tsconfig.base.json' }),
  };
}

function service(library, index) {
  const method = (_, each) => `  async find${each}(id: string): Promise<Model${library}[]> {
    const rows = await this.store.query({ where: { id }, take: ${each} });
    return rows.filter((row) => row.isVisible).map((row) => ({ ...row }));
  }`;
  return `import { Injectable } from '@nestjs/common';
import { Model${library} } from '../lib.model';
@Injectable()
export class Service${library}x${index} {
${Array.from({ length: 10 }, method).join('\n')}
}`;
}
