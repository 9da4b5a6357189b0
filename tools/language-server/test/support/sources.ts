import { MISSPELT } from './project.js';

export const IDD = 'unknown-child-key: idd';
export const PACKAGE = `'nestjs-graphql-join'`;
export const TYPE_DEFS = `typeDefs: 'extend type Book { author: Author }'`;
export const RESOLVERS = `resolvers: { Book: { author: '${MISSPELT}' } }`;
export const SCHEMA_FILE = `schemaFile: 'upstream.graphql'`;
export const OPTIONS = `{ ${SCHEMA_FILE}, ${TYPE_DEFS}, ${RESOLVERS} }`;
export const ROOT = `GraphQLJoinModule.forRoot({ ${SCHEMA_FILE} });`;
export const FEATURE = `GraphQLJoinModule.forFeature({ ${TYPE_DEFS}, ${RESOLVERS} });`;

/** A schema with none of the types of `SDL`. */
export const SHOP_SDL = `type Product { id: ID!  sellerId: ID }
type Seller { id: ID! }
type Query { products: [Product!]!  sellers(ids: [ID!]!): [Seller!]! }`;
export const SELLER = 'sellers(ids: $sellerId) { sellerId: id }';

export const rootWith = (schemaFile: string) =>
  `GraphQLJoinModule.forRoot({ schemaFile: '${schemaFile}' })`;

/** `field` is like `Book.author: Author`. */
export function featureWith(field: string, expression: string): string {
  const [, type, declaration, name] = /^(\w+)\.((\w+).*)$/.exec(field)!;
  return `GraphQLJoinModule.forFeature({
    typeDefs: 'extend type ${type} { ${declaration} }',
    resolvers: { ${type}: { ${name}: ${expression} } },
  })`;
}

export const nestModule = (name: string, imports: string, above = '') => `${above}
import { Module } from '@nestjs/common';
import { GraphQLJoinModule } from ${PACKAGE};
@Module({ imports: [${imports}] })
export class ${name} {}
`;
