import { ApolloDriver } from '@nestjs/apollo';
import { Module, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Field, Float, GraphQLModule, ID, Int, ObjectType } from '@nestjs/graphql';
import { TypeOrmModule, getDataSourceToken } from '@nestjs/typeorm';
import {
  FilterableField,
  IDField,
  NestjsQueryGraphQLModule,
  QueryOptions,
} from '@ptc-org/nestjs-query-graphql';
import { NestjsQueryTypeOrmModule } from '@ptc-org/nestjs-query-typeorm';
import { Column, Entity, PrimaryColumn } from 'typeorm';

const TYPES = {
  Int: { graphql: Int, sql: 'integer' },
  Float: { graphql: Float, sql: 'real' },
  String: { graphql: String, sql: 'text' },
  '[Int!]': { graphql: [Int], sql: 'simple-json' },
};

/** One class as both entity and DTO, with the decorators that its source would have. */
function classOf({ name, typeName, columns, paging }) {
  const { [typeName]: Row } = { [typeName]: class {} };
  for (const { name, type, isNullable: nullable } of columns) {
    const { graphql, sql } = TYPES[type];
    // nestjs-query has no filter for a list.
    const field = Array.isArray(graphql) ? Field : FilterableField;
    const decorators =
      name === 'id'
        ? [PrimaryColumn(sql), IDField(() => ID)]
        : [Column(sql, { nullable }), field(() => graphql, { nullable })];
    for (const decorate of decorators) decorate(Row.prototype, name);
  }
  const decorators = [Entity(name), ObjectType(typeName)];
  if (paging) decorators.push(QueryOptions({ pagingStrategy: paging }));
  for (const decorate of decorators) decorate(Row);
  return Row;
}

export async function start(tables) {
  const entities = tables.map(classOf);
  class AppModule {}
  Module({
    imports: [
      TypeOrmModule.forRoot({ type: 'sqljs', entities, synchronize: true }),
      GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false }),
      NestjsQueryGraphQLModule.forFeature({
        imports: [NestjsQueryTypeOrmModule.forFeature(entities)],
        resolvers: entities.map((Row) => ({
          DTOClass: Row,
          EntityClass: Row,
          enableTotalCount: true,
        })),
      }),
    ],
  })(AppModule);

  const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
  // This is what enforces the largest page.
  app.useGlobalPipes(new ValidationPipe({ transform: true }));
  const database = app.get(getDataSourceToken());
  for (const [index, { rows }] of tables.entries()) {
    // SQLite limits the parameters of a statement.
    for (let at = 0; at < rows.length; at += 500) {
      await database.manager.insert(entities[index], rows.slice(at, at + 500));
    }
  }
  await app.listen(0, '127.0.0.1');
  return { url: `${await app.getUrl()}/graphql`, sql: (query) => database.query(query) };
}
