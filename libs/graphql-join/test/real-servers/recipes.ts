import { expect } from '@jest/globals';
import type { JoinOptions } from '../../src/schema/options.js';
import { examplesOf } from '../docs/support/examples.js';
import { blocksOf } from '../docs/support/page.js';

export const PAGE = 'docs/recipes.md';

/** The options under a heading of the page. `url` is what they may call an upstream's address. */
export function recipe(heading: string, url?: string): JoinOptions {
  return new Function('url', `return { ${blocksOf(PAGE, 'ts', heading).at(-1)} }`)(url);
}

export const exampleOf = (heading: string) =>
  examplesOf(PAGE).find((each) => each.heading === heading)!;

/** Asks the query under a heading, and compares the data with the page. */
export async function expectRecipeResult(heading: string, data: (query: string) => Promise<any>) {
  const { parts } = exampleOf(heading);
  expect(await data(parts['The client asks'])).toEqual(JSON.parse(parts['The client gets']));
}
