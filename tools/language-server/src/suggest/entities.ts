import { fieldsOf, isRootType } from '@graphql-join/language';
import { getNamedType, isIntrospectionType, isObjectType, type GraphQLSchema } from 'graphql';
import { type Entity, rootFieldsOf } from './root-fields.js';
import { wordsOf } from './words.js';

/** Generated types that repeat an entity's columns, where a "key" is a sum or a maximum. */
const DERIVED_TYPE =
  /\b(aggregates?|group by|and return)\b|\bpayload$|\b(avg|max|min|sum|stddev|var|variance)( pop| samp)? fields$/;

/** The types whose keys are worth following. */
export function entitiesOf(schema: GraphQLSchema): Entity[] {
  const types = Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter((type) => !isIntrospectionType(type) && !isRootType(schema, type))
    .filter(({ name }) => !DERIVED_TYPE.test(wordsOf(name).join(' ')));
  const fetched = types.filter((type) => rootFieldsOf(schema, type).length > 0);
  const results = new Set(
    Object.values(fieldsOf(schema.getMutationType() ?? undefined)).map(({ type }) =>
      getNamedType(type),
    ),
  );

  /** What mutations give in place of the row itself, as `AlbumDeleteResponse` or `AlbumsItem`. */
  const isCopy = (type: Entity): boolean =>
    fetched.some(
      (row) =>
        wordsOf(row.name)[0] === wordsOf(type.name)[0] &&
        Object.keys(type.getFields()).every((name) => row.getFields()[name]),
    );
  return types.filter((type) => !results.has(type) || fetched.includes(type) || !isCopy(type));
}
