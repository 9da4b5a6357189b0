import type { ApolloServerPlugin } from '@apollo/server';
import { renderGraphiQL } from '@graphql-yoga/render-graphiql';
import { EXAMPLES } from './examples.js';

const html = renderGraphiQL({
  title: 'nestjs-graphql-join',
  defaultTabs: EXAMPLES.map((query) => ({ query })),
  subscriptionsProtocol: 'WS',
});

/** Serves GraphiQL to browsers that open the endpoint. */
export const graphiqlPage: ApolloServerPlugin = {
  serverWillStart: () => Promise.resolve({ renderLandingPage: () => Promise.resolve({ html }) }),
};
