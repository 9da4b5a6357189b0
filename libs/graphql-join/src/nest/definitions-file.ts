import type { GraphQLFactory } from '@nestjs/graphql';
import {
  Kind,
  parse,
  print,
  visit,
  type InterfaceTypeDefinitionNode,
  type ObjectTypeDefinitionNode,
  type ObjectTypeExtensionNode,
} from 'graphql';
import type { Joined } from '../schema/join-upstreams.js';
import { printSdl } from '../schema/print-sdl.js';

/**
 * A schema-first app types what its resolvers return with the `definitions` that Nest generates from
 * the served schema. Resolvers leave out join fields, so those are optional there, and return hidden
 * ones, so those stay.
 */
export function amendDefinitions(factory: GraphQLFactory, joined: Joined): void {
  const generate = factory.generateDefinitions.bind(factory);
  factory.generateDefinitions = (served, options) => {
    const hidesFields = joined.schema !== joined.wholeSchema;
    const sdl = hidesFields ? printSdl(joined.wholeSchema) : [served].flat().join('\n');
    return generate(withOptionalJoins(sdl, joined), options);
  };
}

function withOptionalJoins(sdl: string, { checked }: Joined): string {
  const amend = <
    Node extends ObjectTypeDefinitionNode | ObjectTypeExtensionNode | InterfaceTypeDefinitionNode,
  >(
    node: Node,
  ): Node => ({
    ...node,
    fields: node.fields?.map((field) =>
      field.type.kind === Kind.NON_NULL_TYPE &&
      checked.declarations.has(`${node.name.value}.${field.name.value}`)
        ? { ...field, type: field.type.type }
        : field,
    ),
  });
  return print(
    visit(parse(sdl), {
      ObjectTypeDefinition: { leave: amend },
      ObjectTypeExtension: { leave: amend },
      InterfaceTypeDefinition: { leave: amend },
    }),
  );
}
