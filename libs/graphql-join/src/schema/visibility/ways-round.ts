import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf, objectTypesOf } from '../../language/value-path.js';
import { coordinateOf, type FieldName, type FieldScope } from '../field-names.js';
import { OWN_SCHEMA } from '../options.js';
import { hiddenFields, rootFieldsOf, upstreamOfField, type Visibility } from './hidden-fields.js';

// The names may have a prefix.
const FINDS_ANY_OBJECT = /(nodes?|_entities)$/i;
const GIVES_SDL = /_service$/;

/** The fields that hold the rows of a page, in the common styles. */
const WRAPPERS = ['edges', 'node', 'nodes', 'items', 'data', 'results'];

/** Warns of each root field that still gives clients what `hide` or `expose` takes from them. */
export function findWaysRound(scope: FieldScope, visibility: Visibility): string[] {
  const { schema } = scope;
  const hidden = hiddenFields(scope, visibility);
  if (hidden.size === 0) return [];
  const typeOf = ({ typeName, fieldName }: FieldName): GraphQLNamedType | undefined =>
    getNamedType(fieldsOf(schema.getType(typeName))[fieldName]?.type);
  const upstreamOf = (field: FieldName): string | undefined =>
    upstreamOfField(scope, visibility, field);
  const rootFields = rootFieldsOf(scope);
  const queries = rootFields.filter(({ typeName }) => typeName === schema.getQueryType()?.name);

  return queries.flatMap((open) => {
    const [type, name] = [typeOf(open), coordinateOf(open)];
    if (hidden.has(name)) return [];
    const hiddenBeside = (fields: readonly FieldName[]): FieldName[] =>
      fields.filter(
        (field) => hidden.has(coordinateOf(field)) && upstreamOf(field) === upstreamOf(open),
      );
    const remedy = `Hide "${name}" too, unless clients may have that.`;

    if (GIVES_SDL.test(open.fieldName) && fieldsOf(type).sdl) {
      // The app's own is kept in step with the served schema.
      if (upstreamOf(open) === OWN_SCHEMA) return [];
      const isAboutFields =
        rootFields.filter((field) => hidden.has(coordinateOf(field))).length < hidden.size;
      if (hiddenBeside(rootFields).length === 0 && !isAboutFields) return [];
      return `"${name}" gives clients its upstream's whole SDL, hidden fields included. ${remedy}`;
    }
    if (!FINDS_ANY_OBJECT.test(open.fieldName) || !isAbstractType(type)) return [];
    const found = new Set<GraphQLNamedType>(schema.getPossibleTypes(type));
    const bypassed = hiddenBeside(queries).filter((field) =>
      rowTypesOf(schema, typeOf(field)).some((row) => found.has(row)),
    );
    if (bypassed.length === 0) return [];
    return `Clients can still read through "${name}" what ${listed(bypassed)} would give them. ${remedy}`;
  });
}

function rowTypesOf(
  schema: GraphQLSchema,
  type: GraphQLNamedType | undefined,
  depth = 2,
): GraphQLNamedType[] {
  if (!isCompositeType(type)) return [];
  const inner = depth === 0 ? [] : WRAPPERS.map((name) => getNamedType(fieldsOf(type)[name]?.type));
  return [
    ...objectTypesOf(schema, type),
    ...inner.flatMap((each) => rowTypesOf(schema, each, depth - 1)),
  ];
}

function listed(fields: readonly FieldName[]): string {
  const names = fields.slice(0, 3).map((field) => `"${coordinateOf(field)}"`);
  const more = fields.length - names.length;
  return `the hidden ${names.join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}
