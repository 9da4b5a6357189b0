import { describe, expect, it, jest } from '@jest/globals';
import { Module } from '@nestjs/common';
import { Field, GqlExecutionContext, ID, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { buildSchema } from 'graphql';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { GraphQLJoinModule, Join } from 'nestjs-graphql-join';
import { serve } from '../../../../apps/gateway/src/services/serve.js';
import { gatewayOf } from '../conformance/harness.js';
import { apollo, boot } from '../nest/support/app.js';
import { afterTest, temporaryFolder } from '../nest/support/cleanup.js';
import { examplesOf, expectExample } from './support/examples.js';
import { library } from './support/library.js';
import { blocksOf, runModule } from './support/page.js';
import { recordingSchema } from './support/recording-schema.js';

const page = 'docs/module.md';
const calls: string[] = [];
const schema = recordingSchema(library, calls);
const codeUnder = (heading: string) => blocksOf(page, 'ts', heading)[0];

/** Runs code with the page's `url` and `options` in scope, and gives the module that it makes. */
async function moduleOf(code: string, scope: object = {}) {
  const service = await serve(schema);
  afterTest(() => service.stop!());
  let made: any;
  const shared = {
    url: service.url,
    GqlExecutionContext,
    GraphQLJoinModule: {
      forRoot: (options) => (made = GraphQLJoinModule.forRoot(options)),
      forFeature: (options) => (made = GraphQLJoinModule.forFeature(options)),
    },
  };
  const { options } = await runModule(`export ${codeUnder('The module')}`, shared);
  await runModule(code, { ...shared, options, ...scope });
  return made;
}

const rootModule = () => moduleOf('GraphQLJoinModule.forRoot(options)');

const appOf = async (heading: string, scope?: object) =>
  boot({
    imports: [apollo(), await moduleOf(codeUnder(heading), scope)],
    configure: (app) =>
      app.use((request, _, next) => {
        request.user = { firstYear: 1816 };
        next();
      }),
  });

const expectSection = (heading: string, app) =>
  expectExample(
    examplesOf(page).find((each) => each.heading === heading)!,
    app.query,
    calls,
  );

const expectJoined = async (query) =>
  expect(await query('{ books(since: 1850) { author { name } } }')).toEqual({
    data: { books: [{ author: { name: 'Stoker' } }] },
  });

describe(page, () => {
  it.each(examplesOf(page).filter(({ heading }) => heading !== 'Joins on classes'))(
    'shows the result of $heading',
    async (example) => expectExample(example, (await appOf(example.heading)).query, calls),
  );

  it('opens with a join that works', async () => {
    await expectJoined((await boot({ imports: [apollo(), await rootModule()] })).query);
  });

  it.each(['hide', 'graphqlTools'])('keeps the join with %s', async (heading) => {
    await expectJoined((await appOf(heading)).query);
  });

  it('writes the schemaFile, without the joins', async () => {
    const file = relative('.', join(await temporaryFolder(), 'upstream.graphql'));
    const code = codeUnder('schemaFile').replace("'upstream.graphql'", JSON.stringify(file));
    await boot({ imports: [apollo(), await moduleOf(code)] });
    const book: any = buildSchema(readFileSync(file, 'utf8')).getType('Book');
    expect(Object.keys(book.getFields())).toEqual(['id', 'title', 'year', 'authorId']);
  });

  it('shows what onSubquery logs', async () => {
    const log = jest.fn();
    await (await appOf('onSubquery', { logger: { log } })).query('{ books { author { name } } }');
    expect(log.mock.calls.join('\n')).toBe(blocksOf(page, 'text', 'onSubquery')[0].trim());
  });

  it('extends only the endpoint at path', async () => {
    const endpoints = ['/shop', '/admin'].map((path) =>
      apollo({ path, typeDefs: 'type Query { ok: Boolean }' }),
    );
    const app = await boot({ imports: [...endpoints, await moduleOf(codeUnder('path'))] });
    await expectJoined((source) => app.query(source, { path: '/admin' }));
    const { errors } = await app.query('{ books { id } }', { path: '/shop' });
    expect(errors![0].message).toContain('Cannot query field "books"');
  });

  it('sends the headers that it names, and no other of the client', async () => {
    let received;
    const upstream = await boot({
      imports: [apollo({ schema, context: ({ req }) => ((received = req.headers), {}) })],
    });
    const url = `${await upstream.nest.getUrl()}/graphql`;
    const app = await appOf('Headers', { url, apiKey: 'key' });
    await app.query('{ books { id } }', { headers: { 'accept-language': 'nl', cookie: 'a=b' } });
    expect(received).toMatchObject({ 'x-api-key': 'key', 'accept-language': 'nl' });
    expect(received).not.toHaveProperty('cookie');
  });

  it('adds a join from a feature module', async () => {
    @Module({ imports: [await moduleOf(codeUnder('Joins in feature modules'))] })
    class FeatureModule {}
    const app = await boot({ imports: [apollo(), await rootModule(), FeatureModule] });
    expect(await app.query('{ getAuthor(id: "a2") { books { title } } }')).toEqual({
      data: { getAuthor: { books: [{ title: 'Dracula' }] } },
    });
  });

  it('shows the result of a join on a class', async () => {
    const { Fan } = await runModule(codeUnder('Joins on classes'), { ObjectType, Field, ID, Join });
    @Resolver()
    class FanResolver {
      @Query(() => Fan)
      fan() {
        return { authorId: 'a1' };
      }
    }
    const app = await boot({
      imports: [apollo({ autoSchemaFile: true }), await rootModule()],
      providers: [FanResolver],
    });
    await expectSection('Joins on classes', app);
  });

  it('joins without Nest', async () => {
    const { joined } = await runModule(codeUnder('Without Nest'), { schema });
    await expectJoined(gatewayOf(joined).query);
  });
});
