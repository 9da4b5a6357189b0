import type { FieldMiddleware } from '@nestjs/graphql';
import { decorateFieldResolverWithMiddleware } from '@nestjs/graphql/dist/utils/decorate-field-resolver.util.js';
import { isObjectType } from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { splitCoordinate } from '../../schema/field-names.js';
import type { Joined } from '../../schema/join-upstreams.js';
import type { AddedField } from '../fields/added-fields.js';
import { customDirectivesOn } from './custom-directives.js';
import type { FieldRules } from './field-rules.js';

/**
 * Gives each field that `typeDefs` or a decorator adds what Nest gives the app's own: directives,
 * extensions and field middleware.
 */
export function applyFieldMetadata(
  { wholeSchema }: Joined,
  rules: FieldRules,
  added: readonly AddedField[],
): void {
  for (const { coordinate, directives, extensions, middleware, hasOwnRules } of added) {
    const field = rules.fieldAt(coordinate);
    if (!field?.astNode) continue;
    rules.update(coordinate, {
      astNode: {
        ...field.astNode,
        directives: [...(field.astNode.directives ?? []), ...directives],
      },
      extensions: { ...field.extensions, ...extensions },
    });
    if (!isObjectType(wholeSchema.getType(splitCoordinate(coordinate).typeName))) continue;
    if (middleware.length > 0) rules.wrap(coordinate, (resolver) => inside(middleware, resolver));
    // A server's plugin may enforce a directive later, as mercurius-auth does.
    if (hasOwnRules || customDirectivesOn(field).length > 0) rules.note(coordinate);
  }
}

function inside(middleware: readonly FieldMiddleware[], resolver: Resolver): Resolver {
  // Nest's type says that a parent is an object, but it only passes the parent on.
  return decorateFieldResolverWithMiddleware(
    (...args: Parameters<Resolver>) =>
      () =>
        resolver(...args),
    [...middleware],
  ) as Resolver;
}
