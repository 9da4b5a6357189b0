import { HideField } from '@nestjs/graphql';
import { optionError } from '../language/join-config-error.js';
import { declareJoin } from './decorated-joins.js';

export interface JoinFieldOptions {
  /** The field's name. Default: the property's. */
  name?: string;
  /** The field's parameters, as SDL: `'after: Int! = 1900'`. */
  args?: string;
  description?: string;
}

const OPTIONS = ['name', 'args', 'description'];

/**
 * Declares a field of an `@ObjectType` or `@InterfaceType` class, and the join that fills it.
 *
 * @param type The field's type, as SDL: `'[Book!]!'`.
 * @param query The join string: `'getBooks(ids: $bookId) { bookId: id }'`.
 */
export function Join(
  type: string,
  query: string,
  options: JoinFieldOptions = {},
): PropertyDecorator {
  return (prototype, property) => {
    const isStatic = typeof prototype === 'function';
    const owner = isStatic ? prototype : prototype.constructor;
    const problem =
      isStatic || typeof property !== 'string'
        ? 'it must be on an instance property with a plain name'
        : findProblem(type, query, options);
    if (problem) throw optionError(`@Join on ${owner.name}.${String(property)}: ${problem}.`);

    const { name = String(property), args, description } = options;
    declareJoin(owner, { fieldName: name, type, query, args, description });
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

function findProblem(type: unknown, query: unknown, options: object): string | undefined {
  if (typeof type !== 'string') return "the type must be SDL text, such as '[Book!]!'";
  if (typeof query !== 'string') return 'the second argument must be a join string';
  for (const [name, value] of Object.entries(options)) {
    if (!OPTIONS.includes(name)) return `unknown option "${name}"; it takes ${OPTIONS.join(', ')}`;
    if (value !== undefined && typeof value !== 'string')
      return `option "${name}" must be a string`;
  }
  return undefined;
}
