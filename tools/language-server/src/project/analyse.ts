import { Barrels } from '../apps/barrels.js';
import { type SiteGroup, groupSites } from '../apps/group-sites.js';
import { ImportIndex } from '../apps/import-index.js';
import { ModuleGraph } from '../apps/module-graph.js';
import { Usages } from '../apps/usages.js';
import type { ReadFile } from '../files/files.js';
import { portablePath } from '../files/paths.js';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { memoize } from '../memoize.js';
import { locateAll } from '../source/mapped-text.js';
import type { Site } from '../source/site.js';
import { fileOf } from '../source/syntax-tree.js';
import { type Config, checkSites } from './check-sites.js';
import { hintsOf, notChecked } from './hints.js';
import { problemsOf } from './place-problems.js';
import { type Problem, keyOf, problem } from './problem.js';
import {
  type LoadedSchema,
  type SchemaFailure,
  SchemaFinder,
  type SchemaSources,
} from './schema-finder.js';
import { SiteFinder } from './site-finder.js';

/** All that is known about the joins of one workspace. */
export interface Analysis {
  readonly sites: readonly Site[];
  /** The configurations that have a schema. */
  readonly configs: readonly Config[];
  /** An app's, as it would be with the features near it that no app imports yet. */
  readonly drafts: readonly Config[];
  readonly problems: readonly Problem[];
}

export interface AnalysisInput extends SchemaSources {
  /** Every source file of the workspace. */
  readonly files: readonly TextFile[];
  /** Reads without asking for the file to be watched closely, as `read` does. */
  readonly peek: ReadFile;
}

const HOMELESS =
  'no app imports this, and it would fit several with different schemas. Import its module in an app.';

/** Analyses one workspace again and again, and keeps what an edit has left as it was. */
export class Analyser {
  private readonly siteFinder = new SiteFinder();
  private readonly index = new ImportIndex();
  private barrels?: Barrels;
  private lastConfigs: readonly Config[] = [];

  analyse(input: AnalysisInput): Analysis {
    const { sites, problems: unreadable } = this.siteFinder.find(input.files, input);
    const typeDefsPaths = sites.flatMap(({ typeDefs }) => typeDefs.map(({ at }) => at.file.path));
    const schemas = new SchemaFinder(input, new Set(typeDefsPaths));
    let graph: ModuleGraph | undefined;
    const { groups, homeless } = groupSites(sites, {
      schemaKeyOf: schemas.keyOf,
      hasType: (site, typeName) => {
        const found = schemas.schemaOf(site);
        return 'code' in found || found.schema.getType(typeName) !== undefined;
      },
      packageOf: memoize(({ at }: Site) => input.layout.packageOf(at.file.path)),
      graph: () => (graph ??= this.graphOf(input)),
    });

    const problems = [...unreadable, ...sites.flatMap(hintsOf)];
    problems.push(...homeless.filter(hasText).map(({ at }) => notChecked(at, HOMELESS)));
    const configs = new Map<SiteGroup, Config>();
    const drafts: Config[] = [];
    for (const group of groups) {
      const all = [...group.sites, ...group.strays];
      if (all.every((site) => site.kind === 'feature' && !hasText(site))) continue;
      const { app, schemaSite } = group;
      const isOwn = app && group.sites.includes(schemaSite);
      const schema = isOwn
        ? schemas.schemaInApp(schemaSite, fileOf(app).path)
        : schemas.schemaOf(schemaSite);
      if ('code' in schema) {
        problems.push(...withoutSchema({ ...group, sites: all }, schema));
        continue;
      }
      configs.set(group, this.configOf(group.sites, schema));
      if (group.strays.length === 0) continue;
      const draft = this.configOf(all, schema);
      drafts.push(draft);
      problems.push(...problemsOf(draft).filter(({ site }) => site && group.strays.includes(site)));
    }
    this.lastConfigs = [...configs.values(), ...drafts];
    problems.push(...problemsByApp(configs, input.layout.root));
    return { sites, configs: [...configs.values()], drafts, problems };
  }

  private graphOf({ files, peek, layout }: AnalysisInput): ModuleGraph {
    this.index.add(files);
    this.barrels ??= new Barrels({ read: peek, layout });
    this.barrels.refresh();
    return new ModuleGraph(new Usages(this.index, this.barrels, peek));
  }

  private configOf(sites: readonly Site[], loaded: LoadedSchema): Config {
    const isSame = (config: Config): boolean =>
      config.schema === loaded.schema &&
      config.sites.length === sites.length &&
      config.sites.every((site, index) => site === sites[index]);
    return this.lastConfigs.find(isSame) ?? checkSites(sites, loaded);
  }
}

function hasText(site: Site): boolean {
  const { fieldNames, upstreams } = site;
  return (
    hasFields(site) || fieldNames.length > 0 || upstreams.some(({ prefix }) => prefix.length > 0)
  );
}

function hasFields({ joins, computed, typeDefs }: Site): boolean {
  return joins.length + computed.length + typeDefs.length > 0;
}

/** Where a feature is right in one app and wrong in another, the message says in which. */
function problemsByApp(configs: ReadonlyMap<SiteGroup, Config>, root: string): Problem[] {
  const all = [...configs.values()];
  const isAlsoRight = (found: Problem): boolean =>
    all.some(
      (other) =>
        other.sites.some((site) => site === found.site) &&
        !problemsOf(other).some((each) => keyOf(each) === keyOf(found)),
    );
  return [...configs].flatMap(([{ app }, config]) =>
    problemsOf(config).map((found) => {
      if (!app || all.length === 1 || !isAlsoRight(found)) return found;
      const where = portablePath(root, fileOf(app).path);
      return { ...found, message: `${found.message} (In the app of ${where}.)` };
    }),
  );
}

/** One problem in each file that goes unchecked, or at the path itself. */
function withoutSchema(
  { sites, schemaSite }: SiteGroup,
  { code, message }: SchemaFailure,
): Problem[] {
  // An app with no join needs no schema file, so the names in its options get a hint at most.
  if (!sites.some(hasFields)) {
    const why = message.replace(/^\w/, (letter) => letter.toLowerCase()).replace('joins', 'names');
    return sites.filter(hasText).map(({ at }) => notChecked(at, why));
  }
  const { schemaFile, schemaFileObstacle } = schemaSite;
  const path = schemaFile ? locateAll(schemaFile) : schemaFileObstacle?.at;
  const places: SourceRange[] = [
    ...(path ? [path] : []),
    ...sites.filter(hasText).map(({ at }) => at),
  ];
  return places
    .filter((at) => at === places.find(({ file }) => file === at.file))
    .map((at) => problem(code, at, message));
}
