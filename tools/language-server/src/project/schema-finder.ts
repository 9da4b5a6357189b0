import type { GraphQLSchema } from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { InputError, orInputError } from '../input-error.js';
import { MAX_SCHEMA_BYTES } from '../limits.js';
import { memoize } from '../memoize.js';
import { type Glob, schemaPathsFromConfig } from '../schema/graphql-config.js';
import type { Schemas } from '../schema/schemas.js';
import type { Surroundings } from '../source/evaluation.js';
import type { MappedText } from '../source/mapped-text.js';
import { placesOf } from '../source/path-expressions.js';
import type { Site } from '../source/site.js';

export interface SchemaSources extends Surroundings {
  readonly glob: Glob;
  readonly schemas: Schemas;
  /** Takes the place of every schema that the source names. */
  readonly schema?: GraphQLSchema;
}

export interface LoadedSchema {
  readonly schema: GraphQLSchema;
  readonly files: readonly TextFile[];
  /** Any other may be the one that clients see, or an upstream's own. */
  readonly isFromSchemaFile: boolean;
}

export interface SchemaFailure {
  readonly code: 'no-schema' | 'unreadable-schema';
  readonly message: string;
}

/** Finds the schema that each site names, by its `schemaFile` or else by graphql-config. */
export class SchemaFinder {
  /** @param typeDefsPaths A pattern in graphql-config may take in the files of `typeDefs` too. */
  constructor(
    private readonly sources: SchemaSources,
    private readonly typeDefsPaths: ReadonlySet<string>,
  ) {}

  /** Equal for sites that name the same schema, and undefined for those that name none. */
  readonly keyOf = (site: Site): string | undefined =>
    this.sources.schema ? 'given' : this.pathsOf(site)?.toString();

  readonly schemaOf = memoize((site: Site) => this.load(site, this.pathsOf(site)));

  /** A library's `forRoot` runs in the working directory of the app that imports it. */
  schemaInApp(site: Site, appPath: string): LoadedSchema | SchemaFailure {
    return site.schemaFile
      ? this.load(site, this.firstOf(site.schemaFile, [appPath, site.at.file.path]))
      : this.schemaOf(site);
  }

  private load(site: Site, paths: string[] | InputError | undefined): LoadedSchema | SchemaFailure {
    const { schema: given, read, schemas } = this.sources;
    if (given) return { schema: given, files: [], isFromSchemaFile: false };
    if (paths instanceof InputError) return { code: 'no-schema', message: paths.message };
    if (!paths) return { code: 'no-schema', message: whyNoneIsNamed(site) };

    const files: TextFile[] = [];
    for (const path of paths) {
      const file = read(path, MAX_SCHEMA_BYTES);
      const remedy = site.schemaFile
        ? 'Start the app once to write it, or correct the schemaFile option.'
        : 'Correct the path in the graphql-config file.';
      if (!file) {
        return { code: 'no-schema', message: `There is no schema file at ${path}. ${remedy}` };
      }
      files.push(file);
    }
    const schema = schemas.from(files);
    return schema instanceof InputError
      ? { code: 'unreadable-schema', message: schema.message }
      : { schema, files, isFromSchemaFile: site.schemaFile !== undefined };
  }

  private firstOf(schemaFile: MappedText, users: readonly string[]): string[] {
    const places = placesOf(schemaFile, users, this.sources.layout);
    const found = places.find((path) => this.sources.read(path, MAX_SCHEMA_BYTES));
    return found ? [found] : places.slice(0, 1);
  }

  private readonly pathsOf = memoize(({ schemaFile, at }: Site) => {
    const { read, glob } = this.sources;
    if (schemaFile) return this.firstOf(schemaFile, [at.file.path]);
    return orInputError(() =>
      schemaPathsFromConfig(at.file.path, read, glob)?.filter(
        (path, _, all) => all.length === 1 || !this.typeDefsPaths.has(path),
      ),
    );
  });
}

function whyNoneIsNamed({ schemaFileObstacle }: Site): string {
  const config = 'name a schema file in a graphql-config file (YAML or JSON).';
  return schemaFileObstacle
    ? `There is no schema to check these joins against, as schemaFile cannot be read: ${schemaFileObstacle.why} Or ${config}`
    : `There is no schema to check these joins against. Set the schemaFile option and start the app once, or ${config}`;
}
