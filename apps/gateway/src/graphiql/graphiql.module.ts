import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ApolloServerPlugin, GraphQLServerListener } from '@apollo/server';
import { Plugin } from '@nestjs/apollo';
import { Controller, Get, Module, Redirect, Req, Res } from '@nestjs/common';
import { ruruHTML } from 'ruru/server';
import { serveStatic } from 'ruru/static';
import { EXAMPLES } from './examples.js';

const staticPath = '/ruru/';
const serveAsset = serveStatic(staticPath);

// Ruru hands `defaultTabs` on to GraphiQL, though its types leave it out.
const clientConfig = { debugTools: [], defaultTabs: EXAMPLES.map((query) => ({ query })) };

const html = ruruHTML({
  endpoint: '/graphql',
  staticPath,
  clientConfig,
  htmlParts: { titleTag: '<title>nestjs-graphql-join</title>' },
});

@Plugin()
class LandingPage implements ApolloServerPlugin {
  serverWillStart(): Promise<GraphQLServerListener> {
    return Promise.resolve({ renderLandingPage: () => Promise.resolve({ html }) });
  }
}

@Controller()
class GraphiqlController {
  @Get()
  @Redirect('/graphql')
  home(): void {}

  @Get(`${staticPath}:file`)
  asset(@Req() request: IncomingMessage, @Res() response: ServerResponse): void {
    serveAsset(request, response);
  }
}

/** Gives browsers Ruru, a build of GraphiQL, from the installed package. */
@Module({ providers: [LandingPage], controllers: [GraphiqlController] })
export class GraphiqlModule {}
