import { isInterfaceType, isObjectType, type OperationTypeNode } from 'graphql';
import { OPERATIONS, operationOf, rootNamesOf } from '../../engine/resolvers/rebuild-schema.js';
import type { Diagnostic } from '../../language/diagnostic.js';
import { fieldsOf } from '../../language/value-path.js';
import {
  checkFieldName,
  coordinateOf,
  fieldsNamed,
  namesOn,
  splitCoordinate,
  type FieldName,
  type FieldScope,
} from '../field-names.js';

/** The options that take fields from clients. */
export interface Visibility {
  readonly hide?: readonly string[];
  /** By upstream, for those that have the option. */
  readonly expose?: Readonly<Record<string, readonly string[]>>;
  /** The name of the upstream that has a root field. */
  readonly upstreamOf?: (operation: OperationTypeNode, rootField: string) => string | undefined;
}

/** Undefined for a field that is not an upstream's root field. */
export function upstreamOfField(
  { schema, declarations }: FieldScope,
  { upstreamOf }: Visibility,
  field: FieldName,
): string | undefined {
  const operation = operationOf(rootNamesOf(schema), field.typeName);
  if (!operation || declarations?.has(coordinateOf(field))) return undefined;
  return upstreamOf?.(operation, field.fieldName);
}

export function rootFieldsOf({ schema }: FieldScope): FieldName[] {
  return OPERATIONS.flatMap((operation) => schema.getRootType(operation) ?? []).flatMap((type) =>
    Object.keys(fieldsOf(type)).map((fieldName) => ({ typeName: type.name, fieldName })),
  );
}

/** All that clients do not get, as `Type.field`. */
export function hiddenFields(scope: FieldScope, visibility: Visibility): Set<string> {
  const { schema, declarations } = scope;
  const { hide = [], expose = {} } = visibility;
  const isRoot = (typeName: string): boolean => !!operationOf(rootNamesOf(schema), typeName);
  // `Query.*` is about the upstreams, and spares the fields that the app puts in their place.
  const hidden = hide.flatMap((entry) =>
    fieldsNamed(scope, entry).filter(
      (field) =>
        !(entry.endsWith('.*') && isRoot(field.typeName) && declarations?.has(coordinateOf(field))),
    ),
  );

  for (const [upstream, entries] of Object.entries(expose)) {
    const shown = new Set(entries.flatMap((entry) => fieldsNamed(scope, entry)).map(coordinateOf));
    for (const field of rootFieldsOf(scope)) {
      const isItsOwn = upstreamOfField(scope, visibility, field) === upstream;
      if (isItsOwn && !shown.has(coordinateOf(field))) hidden.push(field);
    }
  }

  // An interface would still offer the field. A root type gives up the interface instead.
  const onInterfaces = hidden.flatMap(({ typeName, fieldName }) => {
    const type = schema.getType(typeName);
    if (isRoot(typeName) || !(isObjectType(type) || isInterfaceType(type))) return [];
    return type.getInterfaces().map(({ name }) => ({ typeName: name, fieldName }));
  });
  return new Set([...hidden, ...onInterfaces].map(coordinateOf));
}

export function checkVisibility(scope: FieldScope, visibility: Visibility): Diagnostic[] {
  const { hide = [], expose = {}, upstreamOf } = visibility;
  const misspelt = [
    ...hide.flatMap((entry) => checkFieldName(scope, 'hide', entry) ?? []),
    ...Object.entries(expose).flatMap(([upstream, entries]) => {
      const isItsOwn = (field: FieldName): boolean =>
        !upstreamOf || upstreamOfField(scope, visibility, field) === upstream;
      return entries
        .flatMap((entry) => checkFieldName(scope, 'expose', entry, isItsOwn) ?? [])
        .map((message) => `Upstream "${upstream}": ${message}`);
    }),
  ];
  const messages = misspelt.length > 0 ? misspelt : findEmptyTypes(scope, visibility);
  return messages.map((message) => ({ code: 'invalid-option', severity: 'error', message }));
}

function findEmptyTypes(scope: FieldScope, visibility: Visibility): string[] {
  const hidden = hiddenFields(scope, visibility);
  const touched = new Set([...hidden].map((coordinate) => splitCoordinate(coordinate).typeName));
  return [...touched].flatMap((typeName) => {
    if (namesOn(scope, typeName).some((name) => !hidden.has(`${typeName}.${name}`))) return [];
    const operation = operationOf(rootNamesOf(scope.schema), typeName);
    if (!operation) {
      return (
        `"hide" leaves "${typeName}" no field, which GraphQL does not allow. Leave it one, or ` +
        'hide the fields that return it instead: the type then goes by itself.'
      );
    }
    if (typeName !== scope.schema.getQueryType()?.name) return [];
    return Object.keys(visibility.expose ?? {}).length > 0
      ? '"expose" and "hide" leave clients no query field. Expose at least one.'
      : '"hide" leaves clients no query field. Name the fields to hide one by one.';
  });
}
