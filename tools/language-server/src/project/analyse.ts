import { resolve } from 'node:path';
import type { GraphQLSchema } from 'graphql';
import type { ReadFile } from '../files/files.js';
import type { SourceRange, TextFile } from '../files/text-file.js';
import { InputError, orInputError } from '../input-error.js';
import { MAX_SCHEMA_BYTES, MAX_SOURCE_BYTES, inMebibytes } from '../limits.js';
import { memoize } from '../memoize.js';
import { type Glob, schemaPathsFromConfig } from '../schema/graphql-config.js';
import type { Schemas } from '../schema/schemas.js';
import { Evaluator } from '../source/evaluator.js';
import { findSites } from '../source/find-sites.js';
import { locateAll } from '../source/mapped-text.js';
import type { Site } from '../source/site.js';
import { type Config, type LoadedSchema, checkSites, hintsOf, problemsOf } from './check-sites.js';
import { type SiteGroup, groupSites } from './group-sites.js';
import { type Problem, problem } from './problem.js';

/** All that is known about the joins of one package. */
export interface Analysis {
  readonly sites: readonly Site[];
  /** The configurations that have a schema. */
  readonly configs: readonly Config[];
  readonly problems: readonly Problem[];
}

export interface Package {
  readonly folder: string;
  /** The files that may hold joins. */
  readonly sources: readonly TextFile[];
  readonly read: ReadFile;
  readonly glob: Glob;
  readonly schemas: Schemas;
  /** Takes the place of every schema that the package names. */
  readonly schema?: GraphQLSchema;
}

interface SchemaFailure {
  readonly code: 'no-schema' | 'unreadable-schema';
  readonly message: string;
}

export function analyse(input: Package): Analysis {
  const problems: Problem[] = [];
  const evaluator = new Evaluator(input.read);
  const sites = input.sources.flatMap((file) => sitesIn(file, evaluator, problems));
  problems.push(...sites.flatMap(hintsOf));

  const configs: Config[] = [];
  const schemaOf = memoize((site: Site) => schemaFor(site, input));
  const groups = groupSites(sites, {
    keyOf: (site) => (input.schema ? '' : String(schemaPaths(site, input))),
    hasType: (site, typeName) => {
      const found = schemaOf(site);
      return 'schema' in found && found.schema.getType(typeName) !== undefined;
    },
  });
  for (const group of groups) {
    if (!group.sites.some(hasText)) continue;
    const schema = schemaOf(group.schemaSite);
    if ('code' in schema) {
      problems.push(...placesFor(group).map((at) => problem(schema.code, at, schema.message)));
    } else {
      configs.push(checkSites(group.sites, schema));
    }
  }
  return { sites, configs, problems: [...problems, ...configs.flatMap(problemsOf)] };
}

function sitesIn(file: TextFile, evaluator: Evaluator, problems: Problem[]): Site[] {
  const start = Math.max(file.text.search(/\S*(Join|graphql-join)/), 0);
  const refuse = (code: 'file-too-large' | 'too-deep', cause: string): Site[] => {
    const message = `This file ${cause}, so its joins are not checked. Move them to a file of their own.`;
    problems.push(problem(code, { file, start, end: start + 1 }, message));
    return [];
  };
  if (file.tooLarge) {
    return refuse('file-too-large', `is larger than ${inMebibytes(MAX_SOURCE_BYTES)}`);
  }
  try {
    return findSites(file, evaluator);
  } catch (error) {
    if (error instanceof RangeError) return refuse('too-deep', 'is nested too deeply to read');
    throw error;
  }
}

function hasText({ joins, typeDefs }: Site): boolean {
  return joins.length > 0 || typeDefs.length > 0;
}

function schemaPaths({ schemaFile, at }: Site, input: Package): string[] | InputError | undefined {
  if (schemaFile) return [resolve(input.folder, schemaFile.text)];
  return orInputError(() => schemaPathsFromConfig(at.file.path, input.read, input.glob));
}

function schemaFor(site: Site, input: Package): LoadedSchema | SchemaFailure {
  if (input.schema) return { schema: input.schema, files: [] };
  const paths = schemaPaths(site, input);
  if (paths instanceof InputError) return { code: 'no-schema', message: paths.message };
  if (!paths) {
    const message =
      'There is no schema to check these joins against. Set the schemaFile option to a string ' +
      'literal and start the app once, or name a schema file in a graphql-config file (YAML or JSON).';
    return { code: 'no-schema', message };
  }
  const files: TextFile[] = [];
  for (const path of paths) {
    const file = input.read(path, MAX_SCHEMA_BYTES);
    const remedy = site.schemaFile
      ? 'Start the app once to write it, or correct the schemaFile option.'
      : 'Correct the path in the graphql-config file.';
    if (!file)
      return { code: 'no-schema', message: `There is no schema file at ${path}. ${remedy}` };
    files.push(file);
  }
  const schema = input.schemas.from(files);
  return schema instanceof InputError
    ? { code: 'unreadable-schema', message: schema.message }
    : { schema, files };
}

/** One place in each file that goes unchecked, and the path itself. */
function placesFor({ sites, schemaSite }: SiteGroup): SourceRange[] {
  const path = schemaSite.schemaFile ? [locateAll(schemaSite.schemaFile)] : [];
  const places = [...path, ...sites.filter(hasText).map(({ at }) => at)];
  return places.filter((at) => at === places.find(({ file }) => file === at.file));
}
