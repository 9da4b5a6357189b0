import { afterAll, beforeAll, expect, it } from '@jest/globals';
import {
  expectRecipeResult,
  recipe,
} from '../../../libs/graphql-join/test/real-servers/recipes.js';
import { pairsOf, startGateway, suggestFor } from './support/gateway.js';
import { type Server, startServer } from './support/start-server.js';
import { rowsOf, table } from './support/table.js';

// Vendure's page holds 100 rows. The first brand has more products than that, and the last has none.
const brands = table(
  'brands',
  { name: 'String!' },
  rowsOf(4, (id) => ({ name: `Brand ${id}` })),
);
const products = table(
  'products',
  { name: 'String!', brandId: 'Int' },
  rowsOf(250, (id) => ({ name: `Product ${id}`, brandId: [2, 3, null][id % 20] ?? 1 })),
);
const reviews = table(
  'reviews',
  { productId: 'Int' },
  rowsOf(300, (id) => ({ productId: id % 50 === 0 ? null : ((id * 7) % 260) + 1 })),
);

let vendure: Server, drizzle: Server, nestjsQuery: Server;
beforeAll(async () => {
  vendure = await startServer('vendure', [products]);
  // It gives all reviews at once, so that their products overflow a page.
  drizzle = await startServer('drizzle', [reviews]);
  nestjsQuery = await startServer('nestjs-query', [brands, reviews]);
});
afterAll(() => Promise.all([vendure, drizzle, nestjsQuery].map((server) => server?.stop())));

/** The reviews whose product Vendure's database has. */
async function reviewed() {
  const ids = (await vendure.sql('select id from product')).map(({ id }) => id);
  return drizzle.sql(`select id, "productId" from reviews where "productId" in (${ids})`);
}

it('joins reviews and products in both directions, as suggest proposes', async () => {
  const { options } = await suggestFor([vendure, drizzle]);
  const gateway = await startGateway([vendure, drizzle], options);
  const rows = await reviewed();
  expect(new Set(rows.map(({ productId }) => productId)).size).toBeGreaterThan(200);
  expect(await gateway.pairs('reviews', 'product', 'products')).toEqual(
    pairsOf(rows.map(({ id, productId }) => ({ parent: id, child: productId }))),
  );
  expect(await gateway.pairs('products', 'reviews', 'reviews')).toEqual(
    pairsOf(rows.map(({ id, productId }) => ({ parent: productId, child: id }))),
  );
});

it('has a recipe that gives every row, also where one key has more than a page', async () => {
  const gateway = await startGateway([vendure, nestjsQuery], recipe('Vendure'));
  await expectRecipeResult('Vendure', gateway.data);
  const rows = await vendure.sql(
    'select customFieldsBrandid as parent, id as child from product where parent is not null',
  );
  expect(rows.filter(({ parent }) => parent === '1').length).toBeGreaterThan(200);
  expect(await gateway.pairs('brands', 'products', 'products')).toEqual(pairsOf(rows));
  expect(await gateway.pairs('reviews', 'product', 'products')).toEqual(
    pairsOf((await reviewed()).map(({ id, productId }) => ({ parent: id, child: productId }))),
  );
});

it("takes `take` for each parent's limit", async () => {
  const { typeDefs, resolvers } = recipe('Vendure');
  const products = `${resolvers!.Brand.products}`.replace('sort:', 'take: 5, sort:');
  const gateway = await startGateway([vendure, nestjsQuery], {
    typeDefs,
    resolvers: { ...resolvers, Brand: { products } },
  });
  const rows = await vendure.sql(`select * from (
    select customFieldsBrandid as parent, id as child,
      row_number() over (partition by customFieldsBrandid order by id) as place
    from product) where parent is not null and place <= 5`);
  expect(await gateway.pairs('brands', 'products', 'products')).toEqual(pairsOf(rows));
});

it("proposes for Vendure's own keys only joins that give the database's rows", async () => {
  const { proposals, options } = await suggestFor([vendure]);
  expect(proposals.map(({ typeName, fieldName }) => `${typeName}.${fieldName}`)).toEqual([
    'SearchResult.product',
    'SearchResult.facets',
    'SearchResult.collections',
  ]);
  const { data } = await startGateway([vendure], options);
  const { search } = await data(`{ search(input: {}) {
    items { sku product { id } facets { id } collections { id } }
  } }`);
  const rows = await vendure.sql(`
    select v.sku, v.productId, f.facetId, c.collectionId from product_variant v
    join product_variant_facet_values_facet_value l on l.productVariantId = v.id
    join facet_value f on f.id = l.facetValueId
    join collection_product_variants_product_variant c on c.productVariantId = v.id order by v.id`);
  expect(rows).toHaveLength(3);
  expect(search.items).toEqual(
    rows.map(({ sku, productId, facetId, collectionId }) => ({
      sku,
      product: { id: `${productId}` },
      facets: [{ id: `${facetId}` }],
      collections: [{ id: `${collectionId}` }],
    })),
  );
});
