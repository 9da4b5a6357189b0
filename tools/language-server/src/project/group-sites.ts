import { dirname, sep } from 'node:path';
import { isTestPath } from '../files/paths.js';
import type { Site } from '../source/site.js';

/** Sites that the library checks as one configuration. */
export interface SiteGroup {
  readonly sites: readonly Site[];
  /** The site whose `schemaFile` applies, or else whose graphql-config does. */
  readonly schemaSite: Site;
}

export interface SchemaLookup {
  /** Equal for sites that name the same schema. */
  readonly keyOf: (site: Site) => string;
  readonly hasType: (site: Site, typeName: string) => boolean;
}

/** Puts each `forFeature` and `@Join` of a package with the `forRoot` that is nearest to it. */
export function groupSites(sites: readonly Site[], schemas: SchemaLookup): SiteGroup[] {
  const roots = sites.filter(({ kind }) => kind === 'forRoot');
  const rootsWithSchema = roots.filter(({ schemaFile }) => schemaFile);
  const schemaSiteOf = (site: Site): Site =>
    site.schemaFile ? site : (nearest(site, rootsWithSchema)[0] ?? site);

  // With several endpoints, `forFeature` names its own, and a `@Join` goes where its type is.
  const serves = (root: Site, { options, endpoint, joins }: Site): boolean =>
    options
      ? endpoint === undefined || endpoint === root.endpoint
      : joins.every(({ typeKey }) => schemas.hasType(schemaSiteOf(root), typeKey.text));

  const groups = new Map<Site | string, { sites: Site[]; schemaSite: Site }>();
  for (const site of sites.filter(({ kind }) => kind !== 'feature')) {
    groups.set(site, { sites: [site], schemaSite: schemaSiteOf(site) });
  }
  for (const feature of sites.filter(({ kind }) => kind === 'feature')) {
    const serving = roots.filter((root) => serves(root, feature));
    const hosts = nearest(feature, serving.length > 0 ? serving : roots);
    const [schema] = hosts.map((host) => schemas.keyOf(schemaSiteOf(host)));
    const sharing = hosts.filter((host) => schemas.keyOf(schemaSiteOf(host)) === schema);
    // In a package with no `forRoot`, the features that share a schema belong together.
    for (const key of hosts.length > 0 ? sharing : [schemas.keyOf(feature)]) {
      const group = groups.get(key) ?? { sites: [], schemaSite: feature };
      group.sites.push(feature);
      groups.set(key, group);
    }
  }
  return [...groups.values()];
}

/** The candidates that tie for nearest. A test's own `forRoot` is the last resort of other files. */
function nearest(site: Site, candidates: readonly Site[]): Site[] {
  const own = foldersOf(site);
  const measures: ((candidate: Site) => number)[] = [
    ({ at }) => Number(at.file === site.at.file),
    ({ at }) => Number(!isTestPath(at.file.path)),
    ({ schemaFile }) => Number(schemaFile !== undefined),
    (candidate) => [...foldersOf(candidate), sep].findIndex((name, depth) => name !== own[depth]),
    (candidate) => -foldersOf(candidate).length,
  ];
  return measures.reduce(
    (remaining, measure) => {
      const best = Math.max(...remaining.map(measure));
      return remaining.filter((candidate) => measure(candidate) === best);
    },
    [...candidates],
  );
}

function foldersOf({ at }: Site): string[] {
  return dirname(at.file.path).split(sep);
}
