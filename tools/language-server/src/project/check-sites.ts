import {
  checkConfig,
  type CheckedConfig,
  type Diagnostic,
  type DiagnosticLocation,
} from '@graphql-join/language';
import type { GraphQLSchema } from 'graphql';
import type { TextFile } from '../files/text-file.js';
import { type MappedText, editFor, locate, locateAll } from '../source/mapped-text.js';
import type { Gap, Site, SourceJoin } from '../source/site.js';
import { type Problem, problem } from './problem.js';
import { checkJoinIfChanged } from './remembering-checker.js';

/** One configuration, gathered from its sites and checked. */
export interface Config {
  readonly sites: readonly Site[];
  /** In the order that the indexes in `checked` count them. */
  readonly typeDefs: readonly MappedText[];
  readonly joins: readonly SourceJoin[];
  /** The types of the `variables` option, by name. */
  readonly variables: Readonly<Record<string, string>>;
  readonly checked: CheckedConfig;
  readonly schemaFiles: readonly TextFile[];
}

export interface LoadedSchema {
  readonly schema: GraphQLSchema;
  readonly files: readonly TextFile[];
}

export function checkSites(sites: readonly Site[], { schema, files }: LoadedSchema): Config {
  const typeDefs = sites.flatMap((site) => site.typeDefs);
  const joins = sites.flatMap((site) => site.joins);
  const variables = Object.fromEntries(
    sites.flatMap((site) => [...site.variables].map(([name, type]) => [name, type.text])),
  );
  const config = {
    schema,
    typeDefs: typeDefs.map(({ text }) => text),
    joins: joins.map(({ typeKey, fieldKey, query }) => ({
      typeName: typeKey.text,
      fieldName: fieldKey.text,
      text: query.text,
    })),
    variables,
    lenient: sites.some(({ kind }) => kind === 'transform'),
  };
  const checked = checkConfig(config, checkJoinIfChanged);
  return { sites, typeDefs, joins, variables, checked, schemaFiles: files };
}

/** The checker's diagnostics, placed in the source, less those that unknown text might answer. */
export function problemsOf(config: Config): Problem[] {
  const gaps = config.sites.flatMap((site) => site.gaps);
  return config.checked.diagnostics.flatMap((diagnostic): Problem[] => {
    const placed = place(config, diagnostic);
    const name = placed.at.file.text.slice(placed.at.start, placed.at.end);
    if (!gaps.some((gap) => mightAnswer(gap, diagnostic, name))) return [placed];
    if (diagnostic.code !== 'unknown-variable') return [];
    const message = `Not checked: "$${name}" may be in the "variables" option, which cannot be known without running code.`;
    return [{ ...problem('not-checked', placed.at, message), origin: placed.origin }];
  });
}

const RUN_TIME_TEXT =
  'Not checked: this cannot be known without running code. Write it as a literal or a constant.';
const BASE_CLASS =
  'Not checked: this class is no GraphQL type, so the join is checked at start-up, on each ' +
  '@ObjectType that extends it.';

/** Unknown `variables` matter only to a join that uses one, which gets the hint instead. */
export function hintsOf({ gaps, at }: Site): Problem[] {
  return gaps
    .filter((gap) => gap.in !== 'variables')
    .map((gap) => ({
      ...problem('not-checked', gap.at, gap.in === 'baseClass' ? BASE_CLASS : RUN_TIME_TEXT),
      origin: at.file.path,
    }));
}

function mightAnswer(gap: Gap, { code, join = '' }: Diagnostic, underlined: string): boolean {
  const isAbout = (...names: unknown[]): boolean => [undefined, ...names].includes(gap.name);
  if (gap.in === 'typeDefs') return code === 'undeclared-field';
  if (gap.in === 'variables') return code === 'unknown-variable' && isAbout(underlined);
  return gap.in === 'resolvers' && code === 'missing-join' && isAbout(join, join.split('.')[0]);
}

function place(config: Config, diagnostic: Diagnostic): Problem {
  const { code, severity, message, join, location, fixes = [] } = diagnostic;
  const text = location && textAt(config, location);
  const site = (location && siteOf(config, location)) ?? config.sites[0];
  if (!site) throw new Error('A configuration has at least one site.');
  const placedFixes = fixes.flatMap((fix) => {
    const target = fix.location ? textAt(config, fix.location) : text;
    const edit = target && editFor(target, fix, fix.text);
    return edit ? [{ title: fix.title, edit }] : [];
  });
  const at = text ? locate(text, location) : placeOfOption(site, message);
  return { at, code, severity, message, join, fixes: placedFixes, origin: site.at.file.path };
}

function placeOfOption(site: Site, message: string): Problem['at'] {
  const [, type] = [...site.variables].find(([name]) => message.includes(`.${name}.`)) ?? [];
  return type ? locateAll(type) : site.at;
}

type TextReference = Pick<DiagnosticLocation, 'in' | 'index'>;

function textAt({ typeDefs, joins }: Config, reference: TextReference): MappedText | undefined {
  if (reference.in === 'typeDefs') return typeDefs[reference.index];
  return joins[reference.index]?.[reference.in === 'join' ? 'query' : reference.in];
}

export function siteOf({ sites }: Config, reference: TextReference): Site | undefined {
  let count = 0;
  return sites.find((site) => {
    count += site[reference.in === 'typeDefs' ? 'typeDefs' : 'joins'].length;
    return reference.index < count;
  });
}
