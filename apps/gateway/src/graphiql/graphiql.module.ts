import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ApolloServerPlugin, GraphQLServerListener } from '@apollo/server';
import { Plugin } from '@nestjs/apollo';
import { Controller, Get, Module, Redirect, Req, Res } from '@nestjs/common';
import { ruruHTML } from 'ruru/server';
import { serveStatic } from 'ruru/static';
import { EXAMPLES } from './examples.js';

const staticPath = '/ruru/';
const serveAsset = serveStatic(staticPath);

const tabs = JSON.stringify(EXAMPLES.map((query) => ({ query })));

const html = ruruHTML({
  endpoint: '/graphql',
  staticPath,
  htmlParts: {
    titleTag: '<title>nestjs-graphql-join</title>',
    // Ruru has no option for tabs, but hands the rest of its config on to GraphiQL.
    configScript: (script) => `${script}<script>RURU_CONFIG.defaultTabs = ${tabs};</script>`,
  },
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
