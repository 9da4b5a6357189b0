import { RenameTypes } from '@graphql-tools/wrap';
import { afterAll, beforeAll, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { GraphQLJoinModule } from 'nestjs-graphql-join';
import { apollo, boot } from '../nest/support/app.js';
import { SHOP, TABLES } from '../real-servers/data.js';
import { startServers, type RealServers } from '../real-servers/servers.js';
import { BUILT_IN_SCALARS, operations } from './support/operations.js';
import { ask, comparable } from './support/servers.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 20_240_229);
const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);

let servers: RealServers;
beforeAll(async () => void (servers = await startServers(TABLES, SHOP)), 120_000);
afterAll(() => servers?.stop());

it.each([
  ['without a transform', []],
  ['with a transform', [new RenameTypes((name) => name)]],
])(
  "generated queries get PostGraphile's own answers, %s",
  async (_, transforms) => {
    const url = servers.urls.postgraphile;
    const schema = buildClientSchema((await ask(url, getIntrospectionQuery())).data);
    const app = await boot({
      imports: [apollo(), GraphQLJoinModule.forRoot({ upstreams: { db: { url, transforms } } })],
    });
    const uuid = '0a000000-0000-4000-8000-000000000001';
    const scalars: any = { ...BUILT_IN_SCALARS, UUID: [[`"${uuid}"`, uuid]] };
    let [withRows, withErrors] = [0, 0];

    const generated = operations(schema, { scalars, mutations: false, depth: 3 });
    const property = fc.asyncProperty(generated, async ({ source, variables }) => {
      const direct = await ask(url, source, variables);
      const through = await app.query(source, { variables });
      expect(comparable(through)).toEqual(comparable(direct));
      if (direct.errors) withErrors++;
      if (JSON.stringify(direct.data).includes('[{')) withRows++;
    });
    await fc.assert(property, { seed: SEED, numRuns: RUNS });
    expect(Math.min(withRows, withErrors)).toBeGreaterThan(0);
  },
  300_000,
);
