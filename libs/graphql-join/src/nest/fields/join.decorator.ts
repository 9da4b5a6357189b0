import { HideField } from '@nestjs/graphql';
import { misdeclared } from './declared-field.js';
import { declareJoin } from './decorated-joins.js';
import { type FieldType, type JoinFieldOptions, findFieldProblem } from './field-options.js';

/**
 * Declares a field of an `@ObjectType` or `@InterfaceType` class, and the join that fills it.
 *
 * @param type The field's type: `() => [Book]` as in `@Field`, or SDL such as `'[Book!]!'`.
 * @param query The join string: `'getBooks(ids: $bookId) { bookId: id }'`.
 */
export function Join(
  type: FieldType,
  query: string,
  options: JoinFieldOptions = {},
): PropertyDecorator {
  return (prototype, property) => {
    const isStatic = typeof prototype === 'function';
    const owner = isStatic ? prototype : prototype.constructor;
    const place = { decorator: '@Join', owner, member: String(property) } as const;
    const problem =
      isStatic || typeof property !== 'string'
        ? 'it must be on an instance property with a plain name'
        : typeof query !== 'string'
          ? 'the second argument must be a join string'
          : findFieldProblem(type, options);
    if (problem) throw misdeclared(place, problem);

    declareJoin({ ...place, fieldName: options.name ?? place.member, type, options, query });
    hideFromCliPlugin(prototype, property);
  };
}

/** Nest's CLI plugin makes a field of each property, through a static method that it adds. */
function hideFromCliPlugin(prototype: object, property: string | symbol): void {
  HideField()(prototype, property);
  // On Nest 11, `HideField` has no effect at run time.
  const owner: { name: string; _GRAPHQL_METADATA_FACTORY?: () => object } = prototype.constructor;
  const listFields = owner._GRAPHQL_METADATA_FACTORY;
  if (!listFields || !Object.hasOwn(owner, '_GRAPHQL_METADATA_FACTORY')) return;
  owner._GRAPHQL_METADATA_FACTORY = () =>
    Object.fromEntries(Object.entries(listFields()).filter(([name]) => name !== property));
}
