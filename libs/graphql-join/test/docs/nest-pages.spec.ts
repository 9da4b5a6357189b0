import { MapperKind, getDirective, mapSchema } from '@graphql-tools/utils';
import { describe, expect, it } from '@jest/globals';
import * as common from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { GqlExecutionContext, Parent } from '@nestjs/graphql';
import * as terminus from '@nestjs/terminus';
import * as join from 'nestjs-graphql-join';
import { serve } from '../../../../apps/gateway/src/services/serve.js';
import { apollo, boot } from '../nest/support/app.js';
import { afterTest } from '../nest/support/cleanup.js';
import { examplesOf, expectExample } from './support/examples.js';
import { library } from './support/library.js';
import { blocksOf, runModule } from './support/page.js';
import { recordingSchema } from './support/recording-schema.js';

const { Module, SetMetadata, UnauthorizedException } = common;
const calls: string[] = [];
const schema = recordingSchema(library, calls);
const Public = () => SetMetadata('isPublic', true);

/** Runs the code under a heading, with the library served and the module's `options` in scope. */
async function run(page: string, heading: string, more: (options: any) => object = () => ({})) {
  const service = await serve(schema);
  afterTest(() => service.stop!());
  const made: any[] = [];
  const GraphQLJoinModule = {
    forRoot: (options) => made.push(join.GraphQLJoinModule.forRoot(options)),
    forFeature: (options) => made.push(join.GraphQLJoinModule.forFeature(options)),
  };
  const { options } = await runModule(
    `export ${blocksOf('docs/module.md', 'ts', 'The module')[0]}`,
    {
      url: service.url,
      GraphQLJoinModule,
    },
  );
  const root = made.pop();
  const scope = { ...common, ...terminus, ...join, GqlExecutionContext, Parent, Public };
  const exported = await runModule(blocksOf(page, 'ts', heading)[0], {
    ...scope,
    GraphQLJoinModule,
    options,
    ...more(options),
  });
  const expectResult = (query: (source: string) => Promise<any>) =>
    expectExample(
      examplesOf(page).find((each) => each.heading === heading)!,
      query,
      calls,
    );
  return { service, root, made, exported, expectResult };
}

describe('docs/authorisation.md', () => {
  const deny = () => {
    throw new UnauthorizedException();
  };
  const publicOnly = {
    canActivate: (context) => Reflect.getMetadata('isPublic', context.getHandler()) ?? deny(),
  };
  const enforcingAuth = {
    typeDefs: 'directive @auth on FIELD_DEFINITION  type Query { version: Int }',
    transformSchema: (own) =>
      mapSchema(own, {
        [MapperKind.OBJECT_FIELD]: (field) =>
          getDirective(own, field, 'auth') ? { ...field, resolve: deny } : field,
      }),
  };

  it.each([
    ['Root fields', {}, [{ provide: APP_GUARD, useValue: publicOnly }]],
    ['Other fields', { context: () => ({ req: { user: { id: 'a1' } } }) }, []],
    ['Join fields', enforcingAuth, []],
  ])('shows the result of %s', async (heading, settings, providers) => {
    const { made, expectResult } = await run('docs/authorisation.md', heading);
    await expectResult((await boot({ imports: [apollo(settings), ...made], providers })).query);
  });
});

it('docs/testing.md mocks the upstream', async () => {
  const { exported, expectResult } = await run('docs/testing.md', 'Testing', (options) => {
    @Module({ imports: [apollo(), join.GraphQLJoinModule.forRoot(options)] })
    class AppModule {}
    return { AppModule };
  });
  const { app } = exported;
  afterTest(() => app.close());
  await app.listen(0, '127.0.0.1');
  const url = `${await app.getUrl()}/graphql`;
  const headers = { 'content-type': 'application/json' };
  await expectResult(async (query) =>
    (await fetch(url, { method: 'POST', headers, body: JSON.stringify({ query }) })).json(),
  );
});

describe('docs/app-code.md', () => {
  const page = 'docs/app-code.md';

  it.each(['Computed fields', 'Without a class'])('shows the result of %s', async (heading) => {
    const { root, made, exported, expectResult } = await run(page, heading);
    const app = await boot({
      imports: [apollo(), root, ...made],
      providers: Object.values<any>(exported),
    });
    await expectResult(app.query);
  });

  it('calls an upstream', async () => {
    const { root, exported } = await run(page, 'Calling an upstream');
    const { nest } = await boot({ imports: [apollo(), root], providers: [exported.Catalogue] });
    expect(await nest.get(exported.Catalogue).nameOf('a1')).toEqual(
      JSON.parse(blocksOf(page, 'json')[0]),
    );
  });

  it('checks health', async () => {
    const { root, exported, service } = await run(page, 'Health checks');
    const { nest } = await boot({
      imports: [apollo(), root, terminus.TerminusModule],
      controllers: [exported.HealthController],
    });
    const status = async () => (await fetch(`${await nest.getUrl()}/health`)).status;
    expect(await status()).toBe(200);
    await service.stop!();
    expect(await status()).toBe(503);
  });
});
