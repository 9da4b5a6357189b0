import type { Diagnostic, DiagnosticLocation } from '@graphql-join/language';
import { memoize } from '../memoize.js';
import { type MappedText, editFor, locate, locateAll } from '../source/mapped-text.js';
import type { Gap, Site } from '../source/site.js';
import type { Config } from './check-sites.js';
import { SERVED_SCHEMA, notChecked } from './hints.js';
import { optionProblemsOf } from './option-problems.js';
import type { Problem } from './problem.js';

export const problemsOf = memoize((config: Config): Problem[] =>
  [...placeDiagnostics(config), ...optionProblemsOf(config)].map((each) => ({ ...each, config })),
);

/** The checker's diagnostics, placed in the source, less those that unknown text might answer. */
function placeDiagnostics(config: Config): Problem[] {
  const gaps = config.sites.flatMap((site) => site.gaps);
  return config.checked.diagnostics.flatMap((diagnostic): Problem[] => {
    const placed = place(config, diagnostic);
    const name = placed.at.file.text.slice(placed.at.start, placed.at.end);
    const hint = (why: string): Problem[] => [
      { ...notChecked(placed.at, why), origin: placed.origin },
    ];
    if (config.isServed && mayBeHidden(config, diagnostic, name)) {
      return hint(`"${name}" may be hidden, and ${SERVED_SCHEMA}`);
    }
    const gap = gaps.find((each) => mightAnswer(each, diagnostic, name));
    if (!gap) return [placed];
    if (diagnostic.code !== 'unknown-variable') return [];
    return hint(`"$${name}" may be in the "variables" option, but ${gap.why}`);
  });
}

function mightAnswer(gap: Gap, { code, join = '' }: Diagnostic, underlined: string): boolean {
  const isAbout = (...names: unknown[]): boolean => [undefined, ...names].includes(gap.name);
  if (gap.in === 'typeDefs') return code === 'undeclared-field';
  if (gap.in === 'variables') return code === 'unknown-variable' && isAbout(underlined);
  return gap.in === 'resolvers' && code === 'missing-join' && isAbout(join, join.split('.')[0]);
}

function mayBeHidden({ hide, expose }: Config, { code }: Diagnostic, name: string): boolean {
  const isRootField = code === 'unknown-root-field';
  if (isRootField && (expose.size > 0 || hide.includes('Query.*'))) return true;
  return code.startsWith('unknown-') && hide.some((entry) => entry.endsWith(`.${name}`));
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
  return { at, code, severity, message, join, fixes: placedFixes, origin: site.at.file.path, site };
}

function placeOfOption(site: Site, message: string): Problem['at'] {
  const [, type] = [...site.variables].find(([name]) => message.includes(`.${name}.`)) ?? [];
  return type ? locateAll(type) : site.at;
}

type TextReference = Pick<DiagnosticLocation, 'in' | 'index'>;

function textAt(config: Config, { in: part, index }: TextReference): MappedText | undefined {
  if (part === 'typeDefs') return config.typeDefs[index];
  const [join, computed] = [config.joins[index], config.computed[index - config.joins.length]];
  return part === 'join' ? (join?.query ?? computed?.selectionSet) : (join ?? computed)?.[part];
}

export function siteOf({ sites, joins }: Config, reference: TextReference): Site | undefined {
  const isComputed = reference.index >= joins.length;
  const list = reference.in === 'typeDefs' ? 'typeDefs' : isComputed ? 'computed' : 'joins';
  let count = list === 'computed' ? joins.length : 0;
  return sites.find((site) => reference.index < (count += site[list].length));
}
