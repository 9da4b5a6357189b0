import type { BuildSchemaOptions } from '@nestjs/graphql';
import { type GraphQLSchema, isInterfaceType } from 'graphql';
import { fieldsOf, isRootType } from '../../language/value-path.js';
import { splitCoordinate } from '../../schema/field-names.js';
import type { Joined } from '../../schema/join-upstreams.js';
import type { JoinDefinitions } from '../../schema/options.js';
import { type ComputedMethod, checkArguments, isRootName } from './computed-methods.js';
import { type FieldMetadata, type PlacedField, metadataOf, sdlOf } from './declared-field.js';
import type { Class } from './type-classes.js';

/** A field that `typeDefs` or a decorator adds, with what the app says about it. */
export interface AddedField extends FieldMetadata {
  readonly coordinate: string;
  /** Its resolver has rules inside it. */
  readonly hasOwnRules: boolean;
  /** A root field that nothing else puts inside the app's global guards. */
  readonly needsGlobals: boolean;
  readonly method?: ComputedMethod;
}

export interface Declared {
  readonly joins: readonly PlacedField[];
  readonly computed: readonly ComputedMethod[];
  readonly settings: BuildSchemaOptions;
  readonly classOf: (typeName: string) => Class | undefined;
}

const NO_METADATA: FieldMetadata = { directives: [], extensions: {}, middleware: [] };

export function computedDefinitions(
  { computed, settings }: Declared,
  upstreams: GraphQLSchema,
): JoinDefinitions[] {
  return computed.map(({ typeName, field, resolve }) => ({
    typeDefs: sdlOf(
      field,
      { typeName, isInterface: isInterfaceType(upstreams.getType(typeName)) },
      settings,
    ),
    resolvers: { [typeName]: { [field.fieldName]: { selectionSet: field.selectionSet, resolve } } },
  }));
}

export function describeAddedFields(
  { checked, wholeSchema }: Joined,
  declared: Declared,
): AddedField[] {
  const { fieldMiddleware = [] } = declared.settings;
  return [...checked.declarations].map(([coordinate, declaration]) => {
    const { typeName, fieldName } = splitCoordinate(coordinate);
    const type = wholeSchema.getType(typeName);
    // A type may have the field from an interface.
    const isIt = (each: ComputedMethod | PlacedField): boolean =>
      each.typeName === declaration.typeName && each.field.fieldName === fieldName;
    const method = declared.computed.find(isIt);
    const field = method?.field ?? declared.joins.find(isIt)?.field;
    const own = field
      ? metadataOf(field, method?.provider ?? declared.classOf(typeName))
      : NO_METADATA;
    const middleware = [...fieldMiddleware, ...own.middleware];
    if (!method) {
      const needsGlobals = isRootType(wholeSchema, type) && !checked.joins.has(coordinate);
      return { ...own, coordinate, middleware, hasOwnRules: false, needsGlobals };
    }

    checkArguments(method, fieldsOf(type)[fieldName]?.args ?? []);
    return {
      ...own,
      coordinate,
      method,
      // Nest has put the middleware around any other method.
      middleware: isRootName(typeName) ? middleware : [],
      hasOwnRules: method.isGuarded || middleware.length > 0,
      needsGlobals: isRootType(wholeSchema, type) && !isRootName(typeName),
    };
  });
}
