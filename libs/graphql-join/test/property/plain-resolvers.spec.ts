import { expect, it, jest } from '@jest/globals';
import fc from 'fast-check';
import { conformance, errorsOf, gatewayOf, type Variant } from '../conformance/harness.js';
import { everyField, queries, variableSets } from './queries.js';
import { pagings, schemasOver, worlds } from './world.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 20_240_229);
const RUNS = Number(process.env.PROPERTY_RUNS ?? 10);

/** Each upstream has its own ways to page, and serves this many runs. */
const RUNS_PER_UPSTREAM = 20;
let upstreams = 0;

// Under a bare executor, the other errors below a null are logged.
jest.spyOn(console, 'error').mockImplementation(() => {});

/** Where each error left its null. Which other errors under that null are reported is up to timing. */
function nullsOf({ data, errors = [] }: any): string[] {
  const nullOn = (path: any[]) =>
    path.slice(
      0,
      path.findIndex(
        (_, end) => path.slice(0, end + 1).reduce((value, key) => value?.[key], data) == null,
      ) + 1,
    );
  return [...new Set<string>(errors.map(({ path }) => nullOn(path).join('.')))].sort();
}

async function agree(
  variant: Variant,
  sources: fc.Arbitrary<string>,
  errors: (result: any) => string[],
) {
  let failures = 0;
  for (let done = 0; done < RUNS; done += RUNS_PER_UPSTREAM) {
    const [paging] = fc.sample(fc.noBias(pagings), { seed: SEED + upstreams++, numRuns: 1 });
    const world = {};
    const { upstream, plain, joins } = schemasOver(world, paging);
    const [joined, oracle] = [
      await variant.join(upstream, joins),
      gatewayOf(plain, variant.runner),
    ];

    // The paging is an input of the property, so that a failure shows it.
    const inputs = fc.tuple(worlds, sources, variableSets, fc.constant(paging));
    const property = fc.asyncProperty(inputs, async ([data, source, sets]) => {
      Object.assign(world, data);
      for (const variables of sets) {
        const [actual, expected] = [
          await joined.query(source, variables),
          await oracle.query(source, variables),
        ];
        expect(expected.data).toBeDefined();
        expect(actual.data).toEqual(expected.data);
        expect(errors(actual)).toEqual(errors(expected));
        if (expected.errors) failures++;
      }
    });
    const numRuns = Math.min(RUNS_PER_UPSTREAM, RUNS - done);
    await fc.assert(property, { seed: SEED + done, numRuns });
  }
  expect(failures).toBeGreaterThan(0);
}

conformance((variant) => {
  it('gives the data and the errors that plain resolvers give', () =>
    agree(variant, fc.oneof({ weight: 19, arbitrary: queries() }, everyField()), errorsOf));

  const failing = { Author: { code: null, 'alsoCode: code': null } };
  it('nulls what plain resolvers null when a non-null field fails', () =>
    agree(
      variant,
      fc.oneof({ weight: 19, arbitrary: queries(failing) }, everyField(failing)),
      nullsOf,
    ));
});
