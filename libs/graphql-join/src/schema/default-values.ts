import {
  assertLeafType,
  isInputObjectType,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import { fieldsOf } from '../language/value-path.js';
import { mapCustomLeaves } from '../upstreams/wire-values.js';

type Input = GraphQLArgument | GraphQLInputField;

/**
 * A default is kept as a resolver gets it. A remote upstream's enums and scalars may have another
 * implementation once merged, so its defaults are converted, in place, in the new schema.
 */
export function convertDefaults(
  remote: GraphQLSchema,
  merged: GraphQLSchema,
  isFromRemote: (typeName: string) => boolean,
): void {
  const convert = (originals: readonly Input[], copies: readonly Input[] = []): void => {
    for (const { name, type, defaultValue } of originals) {
      const copy =
        defaultValue === undefined ? undefined : copies.find((each) => each.name === name);
      if (!copy) continue;
      copy.defaultValue = mapCustomLeaves(defaultValue, type, (leaf, leafType) =>
        assertLeafType(merged.getType(leafType.name)).parseValue(leafType.serialize(leaf)),
      );
    }
  };

  for (const type of Object.values(remote.getTypeMap())) {
    if (!isFromRemote(type.name)) continue;
    const copy = merged.getType(type.name);
    convert(inputFieldsOf(type), inputFieldsOf(copy));
    for (const { name, args } of Object.values(fieldsOf(type)))
      convert(args, fieldsOf(copy)[name]?.args);
  }
}

function inputFieldsOf(type: GraphQLNamedType | undefined): Input[] {
  return isInputObjectType(type) ? Object.values(type.getFields()) : [];
}
