import {
  GraphQLObjectType,
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { OPERATIONS, rebuildSchema, rootNamesOf } from '../engine/resolvers/rebuild-schema.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { suggestName } from '../language/reporter.js';
import { fieldsOf } from '../language/value-path.js';
import { STANDARD_ROOTS } from './root-types.js';

/** `Query.getAuthors` and the like, under the root type's own name and under the standard one. */
function rootFieldsOf(
  schema: GraphQLSchema,
): { type: GraphQLObjectType; field: string; names: string[] }[] {
  return OPERATIONS.flatMap((operation) => {
    const type = schema.getRootType(operation);
    if (!type) return [];
    return Object.keys(type.getFields()).map((field) => {
      const names = [STANDARD_ROOTS[operation], type.name].flatMap((root) => [
        `${root}.${field}`,
        `${root}.*`,
      ]);
      return { type, field, names };
    });
  });
}

/** A misspelt entry would leave a field in view, so each must name something. */
export function checkHide(schema: GraphQLSchema, hide: readonly string[]): Diagnostic[] {
  const rootFields = rootFieldsOf(schema);
  const wildcards = Object.values(STANDARD_ROOTS).map((root) => `${root}.*`);
  const known = new Set([...wildcards, ...rootFields.flatMap(({ names }) => names)]);
  const messages = hide
    .filter((entry) => !known.has(entry))
    .map((entry) => {
      const advice =
        suggestName(entry, known) || ' Write it like "Query.getAuthors" or "Mutation.*".';
      return `"hide" has "${entry}", which is no root field of any upstream.${advice}`;
    });

  const queries = rootFields.filter(({ type }) => type === schema.getQueryType());
  if (
    queries.length > 0 &&
    queries.every(({ names }) => names.some((name) => hide.includes(name)))
  ) {
    messages.push('"hide" leaves clients no query field. Name the fields to hide one by one.');
  }
  return messages.map((message) => ({ code: 'invalid-option', severity: 'error', message }));
}

/** The schema without those root fields of `upstreams`, and without the types that only they lead to. */
export function hideRootFields(
  schema: GraphQLSchema,
  upstreams: GraphQLSchema,
  hide: readonly string[],
): GraphQLSchema {
  const hidden = rootFieldsOf(upstreams).filter(({ names }) =>
    names.some((name) => hide.includes(name)),
  );
  if (hidden.length === 0) return schema;

  const types: Record<string, GraphQLNamedType | null> = { ...schema.getTypeMap() };
  const roots = { ...rootNamesOf(schema) };
  for (const operation of OPERATIONS) {
    const root = schema.getRootType(operation);
    if (!root) continue;
    const config = root.toConfig();
    for (const { type, field } of hidden) if (type.name === root.name) delete config.fields[field];
    const interfaces = config.interfaces.filter((each) =>
      Object.keys(each.getFields()).every((name) => config.fields[name]),
    );
    const isEmpty = Object.keys(config.fields).length === 0;
    types[root.name] = isEmpty ? null : new GraphQLObjectType({ ...config, interfaces });
    if (isEmpty) roots[operation] = undefined;
  }

  const ofDirectives = schema
    .getDirectives()
    .flatMap(({ args }) => args.map(({ type }) => getNamedType(type).name));
  const entries = [
    ...Object.values(rootNamesOf(schema)).flatMap((name) => name ?? []),
    ...ofDirectives,
  ];
  const before = reachable(schema, schema.getTypeMap(), entries);
  const orphans = Object.keys(types).filter((name) => !before.has(name));
  const after = reachable(schema, types, [...entries, ...orphans]);
  for (const name of before) if (!after.has(name)) types[name] = null;
  return rebuildSchema(types, roots, schema.toConfig());
}

function reachable(
  schema: GraphQLSchema,
  types: Readonly<Record<string, GraphQLNamedType | null>>,
  entries: readonly string[],
): Set<string> {
  const names = new Set(entries);
  for (const name of names) {
    const type = types[name];
    const fields = Object.values(fieldsOf(type));
    const inputs = isInputObjectType(type)
      ? Object.values(type.getFields())
      : fields.flatMap(({ args }) => args);
    const next = [
      ...[...fields, ...inputs].map((each) => getNamedType(each.type)),
      ...(isObjectType(type) || isInterfaceType(type) ? type.getInterfaces() : []),
      ...(isAbstractType(type) ? schema.getPossibleTypes(type) : []),
    ];
    for (const each of next) names.add(each.name);
  }
  return names;
}
