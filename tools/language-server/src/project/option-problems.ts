import { type Diagnostic, Reporter, suggestName, upstreamRecordOf } from '@graphql-join/language';
import { checkFieldName, checkVisibility, fieldNames } from '@graphql-join/schema';
import {
  type GraphQLNamedType,
  type GraphQLSchema,
  OperationTypeNode,
  isScalarType,
} from 'graphql';
import { plainFieldNameOf } from '../source/decorator.js';
import { type MappedText, editFor, locateAll } from '../source/mapped-text.js';
import type { FieldName, Site, SourceUpstream } from '../source/site.js';
import type { Config } from './check-sites.js';
import { SERVED_SCHEMA, notChecked } from './hints.js';
import { type Problem, problem } from './problem.js';

const PREFIX_KEYS = ['types', 'rootFields'];

/** What is wrong with the names in `hide`, `expose`, `decorators` and `prefix`. */
export function optionProblemsOf(config: Config): Problem[] {
  const problems = config.sites.flatMap((site) =>
    [
      ...site.fieldNames.flatMap((name) => checkEntry(config, name)),
      ...site.upstreams.flatMap((upstream) => checkPrefix(config, upstream)),
    ].map((found) => ({ ...found, origin: site.at.file.path, site })),
  );
  const [root] = config.sites;
  return problems.length > 0 || !root ? problems : checkWhatIsLeft(config, root);
}

/** The entries that an option takes at this place. */
export function namesFor(config: Config, name: FieldName): string[] {
  const { checked } = config;
  const isItsOwn = ownershipOf(config, name.upstream);
  return fieldNames(checked, name.option).filter((entry) => {
    const [typeName = '', fieldName = ''] = entry.split('.');
    return (
      fieldName === '*' ||
      isItsOwn({ typeName: typeNamed(checked.schema, typeName)?.name ?? '', fieldName })
    );
  });
}

/** In these options, `Query` is the root type whatever the schema calls it. */
export function typeNamed(schema: GraphQLSchema, name: string): GraphQLNamedType | undefined {
  const operation = Object.values(OperationTypeNode).find(
    (each) => name === each.charAt(0).toUpperCase() + each.slice(1),
  );
  return (operation && schema.getRootType(operation)) ?? schema.getType(name) ?? undefined;
}

function checkEntry(config: Config, name: FieldName): Problem[] {
  const { option, text, upstream } = name;
  const message = checkFieldName(config.checked, option, text.text, ownershipOf(config, upstream));
  if (!message) return [];
  const at = locateAll(text);
  if (config.isServed && config.hide.includes(text.text)) {
    return [notChecked(at, `"${text.text}" is hidden, and ${SERVED_SCHEMA}`)];
  }
  if (option !== 'expose' && mayBeUnread(config, text.text.split('.')[1] ?? '')) {
    const advice = suggestName(text.text, namesFor(config, name));
    return [
      notChecked(
        at,
        `no field "${text.text}" is in sight, but some of the app's fields could not be read.${advice}`,
      ),
    ];
  }
  return [misspelt(text, namesFor(config, name), message)];
}

/** Whether text that could not be read may add a field of this name. Each has a key or a member. */
function mayBeUnread({ sites, joins, computed }: Config, fieldName: string): boolean {
  const gaps = sites.flatMap((site) => site.gaps);
  const entries = [...joins, ...computed, ...gaps.flatMap(({ entry }) => entry ?? [])];
  const mayHaveKey =
    entries.some(({ fieldKey }) => fieldKey.text === fieldName) ||
    gaps.some((gap) => gap.in === 'resolvers' && !gap.entry);
  const mayBeMember = ({ call, gaps: own }: Site): boolean =>
    own.some((gap) => gap.in === 'decorator') &&
    [undefined, fieldName].includes(plainFieldNameOf(call));
  return (mayHaveKey && gaps.some((gap) => gap.in === 'typeDefs')) || sites.some(mayBeMember);
}

/** A schema file that does not record an upstream lets any root field pass for one of its own. */
function ownershipOf(
  { schema }: Config,
  upstream: string | undefined,
): (field: { typeName: string; fieldName: string }) => boolean {
  const record = upstreamRecordOf(schema);
  if (![...record.values()].some(({ name }) => name === upstream)) return () => true;
  return ({ typeName, fieldName }) => record.get(`${typeName}.${fieldName}`)?.name === upstream;
}

function checkPrefix({ schema }: Config, { name, prefix }: SourceUpstream): Problem[] {
  const recorded = [...upstreamRecordOf(schema)].filter(([, each]) => each.name === name);
  return prefix.flatMap(({ key, value }): Problem[] => {
    if (!PREFIX_KEYS.includes(key.text)) {
      const message = `"prefix" has no option "${key.text}". It takes "types" and "rootFields".`;
      return [misspelt(key, PREFIX_KEYS, message)];
    }
    if (!value) return [];
    if (!/^(?!__)[A-Za-z_]\w*$/.test(value.text)) {
      const message = 'A prefix must be the start of a GraphQL name, like "Shop" or "shop_".';
      return [problem('invalid-option', locateAll(value), message)];
    }
    const names = recorded.flatMap(([coordinate]) => {
      const [typeName = '', rootField] = coordinate.split('.');
      if (key.text === 'rootFields') return rootField ?? [];
      return rootField || isScalarType(schema.getType(typeName)) ? [] : typeName;
    });
    if (names.length === 0 || names.some((each) => each.startsWith(value.text))) return [];
    const message = `The schema file has "${names[0]}" from "${name}", without this prefix. Correct the prefix, or start the app once to write the file again.`;
    return [problem('invalid-option', locateAll(value), message)];
  });
}

/** Names that are each right may together leave a type with no field. */
function checkWhatIsLeft(config: Config, root: Site): Problem[] {
  const { checked, hide, schema, sites, isServed } = config;
  const hasGaps = sites.some(({ gaps }) => gaps.some((gap) => !gap.isPossibility));
  if (isServed || hasGaps || hide.length + config.expose.size === 0) return [];
  const record = upstreamRecordOf(schema);
  const recorded = new Set([...record.values()].map(({ name }) => name));
  const diagnostics = checkVisibility(checked, {
    hide,
    expose: Object.fromEntries([...config.expose].filter(([name]) => recorded.has(name))),
    upstreamOf: (operation, field) =>
      record.get(`${schema.getRootType(operation)?.name}.${field}`)?.name,
  });
  return diagnostics.map(({ code, message }) => ({
    ...problem(code, root.at, message),
    site: root,
  }));
}

function misspelt(text: MappedText, known: readonly string[], message: string): Problem {
  const found: Diagnostic[] = [];
  const at = { start: 0, end: text.text.length };
  const reporter = new Reporter(found, { in: 'fieldKey', index: 0 });
  reporter.reportUnknown('invalid-option', { at, name: text.text, known, message });
  const fixes = (found[0]?.fixes ?? []).flatMap((fix) => {
    const edit = editFor(text, fix, fix.text);
    return edit ? [{ title: fix.title, edit }] : [];
  });
  return { ...problem('invalid-option', locateAll(text), message), fixes };
}
