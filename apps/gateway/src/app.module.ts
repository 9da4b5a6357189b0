import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import { GraphiqlModule } from './graphiql/graphiql.module.js';
import { JoinsModule } from './joins.module.js';
import { ReviewsModule } from './reviews/reviews.module.js';

@Module({
  imports: [
    GraphQLModule.forRoot<ApolloDriverConfig>({
      driver: ApolloDriver,
      autoSchemaFile: true,
      subscriptions: { 'graphql-ws': true },
      // Nest's own page loads from a CDN. GraphiqlModule's works offline.
      graphiql: false,
    }),
    JoinsModule,
    ReviewsModule,
    GraphiqlModule,
  ],
})
export class AppModule {}
