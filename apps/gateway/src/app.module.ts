import { ApolloDriver, type ApolloDriverConfig } from '@nestjs/apollo';
import { Module } from '@nestjs/common';
import { GraphQLModule } from '@nestjs/graphql';
import { graphiqlPage } from './graphiql/graphiql.plugin.js';
import { HomeController } from './graphiql/home.controller.js';
import { JoinsModule } from './joins.module.js';
import { ReviewsModule } from './reviews/reviews.module.js';

@Module({
  imports: [
    GraphQLModule.forRoot<ApolloDriverConfig>({
      driver: ApolloDriver,
      autoSchemaFile: true,
      subscriptions: { 'graphql-ws': true },
      // Nest's own page loads from a CDN. This one works offline.
      graphiql: false,
      plugins: [graphiqlPage],
    }),
    JoinsModule,
    ReviewsModule,
  ],
  controllers: [HomeController],
})
export class AppModule {}
