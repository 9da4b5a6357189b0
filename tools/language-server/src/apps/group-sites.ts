import { isTestPath } from '../files/paths.js';
import { memoize } from '../memoize.js';
import type { Site } from '../source/site.js';
import { type ModuleGraph, type Unit, isModule } from './module-graph.js';
import { nearest } from './nearest.js';

/** Sites that the library checks as one configuration. */
export interface SiteGroup {
  readonly sites: readonly Site[];
  /** The site whose `schemaFile` applies, or else whose graphql-config does. */
  readonly schemaSite: Site;
  /** The outermost module of the app, where that is known. */
  readonly app?: Unit;
  /** Features that the app does not import, although it is the nearest to them. */
  readonly strays: readonly Site[];
}

export interface Grouping {
  readonly groups: readonly SiteGroup[];
  /** Features that no app imports, and that would fit several. */
  readonly homeless: readonly Site[];
}

export interface SiteLookup {
  /** Equal for sites that name the same schema, and undefined for those that name none. */
  readonly schemaKeyOf: (site: Site) => string | undefined;
  readonly hasType: (site: Site, typeName: string) => boolean;
  readonly packageOf: (site: Site) => string;
  /** Made on demand, since a workspace with no `forRoot` needs none. */
  readonly graph: () => ModuleGraph;
}

interface Group extends SiteGroup {
  readonly root: Site;
  readonly sites: Site[];
  readonly strays: Site[];
}

/** Puts each `forFeature` and decorator with the `forRoot` of every app that imports it. */
export function groupSites(sites: readonly Site[], lookup: SiteLookup): Grouping {
  return new Grouper(sites, lookup).group();
}

class Grouper {
  private readonly roots: readonly Site[];

  constructor(
    private readonly sites: readonly Site[],
    private readonly lookup: SiteLookup,
  ) {
    this.roots = sites.filter(({ kind }) => kind === 'forRoot');
  }

  group(): Grouping {
    const features = this.sites.filter(({ kind }) => kind === 'feature');
    const apps = this.roots.flatMap((root): Group[] => {
      return this.appsOf(root).map((app) => ({ ...this.groupOf(root), app }));
    });
    const alone = new Map<string, Group>();
    const homeless: Site[] = [];
    for (const feature of features) {
      const importers = this.importersOf(feature, apps);
      const hosts = importers.length > 0 ? importers : this.neighboursOf(feature, apps);
      if (!hosts) homeless.push(feature);
      for (const host of hosts ?? []) {
        // Where `forRoot` is in no module, what its app imports is not known.
        const isStray = importers.length === 0 && host.app && isModule(host.app);
        (isStray ? host.strays : host.sites).push(feature);
      }
      if (hosts?.length !== 0) continue;
      // With no `forRoot`, the features of a package that share a schema belong together.
      const key = [this.lookup.packageOf(feature), this.lookup.schemaKeyOf(feature)].join('\0');
      const group = alone.get(key) ?? { root: feature, sites: [], strays: [], schemaSite: feature };
      group.sites.push(feature);
      alone.set(key, group);
    }
    const others = this.sites.filter(({ kind }) => kind === 'core' || kind === 'transform');
    const groups = [...apps.filter(isWhole), ...others.map((site) => this.groupOf(site))];
    return { groups: [...groups, ...alone.values()], homeless };
  }

  private groupOf(root: Site): Group {
    return { root, sites: [root], strays: [], schemaSite: this.schemaSiteOf(root) };
  }

  private readonly appsOf = memoize((root: Site) => this.lookup.graph().appsOf(root.call));

  /** A site with no `schemaFile` borrows one, but not that of an app with other types. */
  private readonly schemaSiteOf = memoize((site: Site): Site => {
    if (site.schemaFile) return site;
    const lenders = this.inPackageOf(site).filter(({ schemaFile }) => schemaFile);
    const fits = (lender: Site): boolean => this.hasTypes(lender, site);
    const [lender] = nearest(site, lenders, fits);
    if (!lender || fits(lender)) return lender ?? site;
    const isOtherApp =
      site.kind === 'forRoot' &&
      site.at.file !== lender.at.file &&
      !isTestPath(site.at.file.path) &&
      !this.appsOf(site).some((app) => this.appsOf(lender).includes(app));
    return isOtherApp ? site : lender;
  });

  private importersOf(feature: Site, apps: readonly Group[]): Group[] {
    if (apps.length === 0) return [];
    const above = this.lookup.graph().unitsAbove(feature.call);
    // A test with no schema of its own could only be given some app's, by guesswork.
    const importers = apps.filter(
      ({ app, root }) =>
        app &&
        above.has(app) &&
        (root.schemaFile || root.at.file === feature.at.file || !isTestPath(root.at.file.path)),
    );
    const roots = this.serving(
      feature,
      importers.map(({ root }) => root),
    );
    const hosts = importers.filter(({ root }) => roots.includes(root));
    // One app's endpoints may each have a type of that name, and the class is only one of them.
    const schemaOf = ({ schemaSite }: Group): unknown => this.lookup.schemaKeyOf(schemaSite);
    return hosts.filter(
      (host) => schemaOf(host) === schemaOf(hosts.find(({ app }) => app === host.app) ?? host),
    );
  }

  /** For a feature that no app is seen to import, the nearest. Undefined where several would do. */
  private neighboursOf(feature: Site, apps: readonly Group[]): Group[] | undefined {
    const { schemaKeyOf } = this.lookup;
    const own = this.inPackageOf(feature);
    const candidates = own.length > 0 || schemaKeyOf(feature) ? own : this.roots;
    const fits = (root: Site): boolean => this.hasTypes(this.schemaSiteOf(root), feature);
    const [first, ...rest] = nearest(feature, this.serving(feature, candidates), fits);
    if (!first) return [];
    const sharesSchema = (root: Site): boolean =>
      schemaKeyOf(this.schemaSiteOf(root)) === schemaKeyOf(this.schemaSiteOf(first));
    const isRival = (root: Site): boolean =>
      root.at.file !== first.at.file && !sharesSchema(root) && fits(root);
    if (rest.some(isRival)) return undefined;
    const hosts = [first, ...rest.filter(sharesSchema)];
    return apps.filter(({ root }) => hosts.includes(root));
  }

  /** With several endpoints, `forFeature` names its own, and a decorator goes where its type is. */
  private serving(feature: Site, roots: readonly Site[]): readonly Site[] {
    if (roots.length < 2) return roots;
    const serving = roots.filter((root) =>
      feature.options
        ? feature.endpoint === undefined || feature.endpoint === root.endpoint
        : this.hasTypes(this.schemaSiteOf(root), feature),
    );
    return serving.length > 0 ? serving : roots;
  }

  private hasTypes(schemaSite: Site, { joins, computed }: Site): boolean {
    return [...joins, ...computed].every(({ typeKey }) =>
      this.lookup.hasType(schemaSite, typeKey.text),
    );
  }

  private inPackageOf(site: Site): Site[] {
    const folder = this.lookup.packageOf(site);
    return this.roots.filter((root) => this.lookup.packageOf(root) === folder);
  }
}

/** A module that nothing imports yet looks like an app, and holds only a part of the real one. */
function isWhole(group: Group, index: number, all: readonly Group[]): boolean {
  return !all.some(
    (other, otherIndex) =>
      other.root === group.root &&
      (other.sites.length > group.sites.length || otherIndex < index) &&
      group.sites.every((site) => other.sites.includes(site)),
  );
}
