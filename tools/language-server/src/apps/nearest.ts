import { dirname, sep } from 'node:path';
import { isTestPath } from '../files/paths.js';
import type { Site } from '../source/site.js';

type Measure = (candidate: Site) => number;

/**
 * The candidates that tie for nearest to a site. A test's own `forRoot` is the last resort of other
 * files. Of those in equally near folders, the ones that `fit` are taken.
 */
export function nearest(
  site: Site,
  candidates: readonly Site[],
  fits: (candidate: Site) => boolean,
): Site[] {
  const own = foldersOf(site);
  const measures: Measure[] = [
    ({ at }) => Number(at.file === site.at.file),
    ({ at }) => Number(!isTestPath(at.file.path)),
    ({ schemaFile }) => Number(schemaFile !== undefined),
    (candidate) => [...foldersOf(candidate), sep].findIndex((name, depth) => name !== own[depth]),
    (candidate) => Number(fits(candidate)),
    (candidate) => -foldersOf(candidate).length,
  ];
  return measures.reduce(
    (remaining, measure) => {
      if (remaining.length < 2) return remaining;
      const best = Math.max(...remaining.map(measure));
      return remaining.filter((candidate) => measure(candidate) === best);
    },
    [...candidates],
  );
}

function foldersOf({ at }: Site): string[] {
  return dirname(at.file.path).split(sep);
}
