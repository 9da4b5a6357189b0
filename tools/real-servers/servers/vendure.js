import { setTimeout } from 'node:timers/promises';
import * as vendure from '@vendure/core';

/**
 * Serves the Shop API. Vendure has tables of its own, so it takes only `products`, whose ids count
 * from 1. Their columns beside `id` and `name` become custom fields, as text.
 */
export async function start([{ columns, rows }]) {
  const custom = columns.map(({ name }) => name).filter((name) => !['id', 'name'].includes(name));
  const app = await vendure.bootstrap({
    apiOptions: { hostname: '127.0.0.1', port: 0 },
    authOptions: { tokenMethod: 'bearer' },
    dbConnectionOptions: { type: 'sqljs', synchronize: true },
    paymentOptions: { paymentMethodHandlers: [] },
    customFields: { Product: custom.map((name) => ({ name, type: 'string' })) },
    plugins: [vendure.DefaultSearchPlugin],
    logger: new vendure.NoopLogger(),
  });
  await app.get(vendure.Populator).populateInitialData({
    defaultLanguage: 'en',
    defaultZone: 'Europe',
    countries: [{ name: 'Austria', code: 'AT', zone: 'Europe' }],
    taxRates: [{ name: 'Standard', percentage: 20 }],
    shippingMethods: [],
    paymentMethods: [],
    collections: [],
  });

  const context = await app.get(vendure.RequestContextService).create({ apiType: 'admin' });
  for (const row of rows) {
    await app.get(vendure.ProductService).create(context, {
      translations: called(row.name),
      customFields: Object.fromEntries(custom.map((name) => [name, row[name]?.toString()])),
    });
  }
  await putOnSale(app, context, rows.slice(-3));
  await runJobs(app);
  const database = app.get(vendure.TransactionalConnection).rawConnection;
  return { url: `${await app.getUrl()}/shop-api`, sql: (query) => database.query(query) };
}

function called(name) {
  return [{ languageCode: 'en', name, slug: name, description: '' }];
}

/** `search` finds only products with a variant. Each also gets a facet and a collection. */
async function putOnSale(app, context, rows) {
  for (const { id, name } of rows) {
    const named = { code: name, translations: called(name) };
    const facet = await app
      .get(vendure.FacetService)
      .create(context, { ...named, isPrivate: false });
    const value = await app.get(vendure.FacetValueService).create(context, facet, named);
    await app.get(vendure.ProductVariantService).create(context, [
      {
        productId: id,
        sku: name,
        price: 100,
        facetValueIds: [value.id],
        translations: called(name),
      },
    ]);
    const filter = {
      code: 'product-id-filter',
      arguments: [{ name: 'productIds', value: `[${id}]` }],
    };
    await app
      .get(vendure.CollectionService)
      .create(context, { translations: called(name), filters: [filter] });
  }
}

/** Collections and the search index are filled by jobs. */
async function runJobs(app) {
  const { jobQueueStrategy } = app.get(vendure.ConfigService).jobQueueOptions;
  // There is a job for each product, and by default a pause after each.
  jobQueueStrategy.pollInterval = 5;
  await app.get(vendure.JobQueueService).start();
  // A job's events add further jobs after a moment.
  for (let quiet = 0; quiet < 3; quiet++) {
    await setTimeout(200);
    const { items } = await jobQueueStrategy.findMany();
    if (items.some(({ isSettled }) => !isSettled)) quiet = 0;
  }
}
