import { getDocumentNodeFromSchema } from '@graphql-tools/utils';
import {
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
  type InputObjectTypeDefinitionNode,
  type InterfaceTypeDefinitionNode,
  type InterfaceTypeExtensionNode,
  Kind,
  type ObjectTypeDefinitionNode,
  type ObjectTypeExtensionNode,
  OperationTypeNode,
  type OperationTypeDefinitionNode,
  isObjectType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  parse,
  print,
  visit,
} from 'graphql';

interface Service {
  readonly sdl: string;
}

type NodeWithFields =
  | ObjectTypeDefinitionNode
  | ObjectTypeExtensionNode
  | InterfaceTypeDefinitionNode
  | InterfaceTypeExtensionNode;

/**
 * A Federation subgraph answers `_service { sdl }` with text that was made before any transform.
 * Only that text has all the Federation directives, so it is amended and not printed anew.
 */
export class Subgraph {
  private readonly ownNames: ReadonlySet<string>;
  private readonly ownDirectives: ReadonlySet<string>;

  private constructor(
    generated: GraphQLSchema,
    private readonly resolveService: () => Service | Promise<Service>,
  ) {
    this.ownNames = namesIn(generated);
    this.ownDirectives = new Set(generated.getDirectives().map(({ name }) => name));
  }

  static of(generated: GraphQLSchema | undefined): Subgraph | undefined {
    const resolve = generated?.getQueryType()?.getFields()._service?.resolve;
    // Federation's resolver takes no arguments.
    return generated && resolve && new Subgraph(generated, resolve as () => Service);
  }

  /** Makes `_service { sdl }` describe the joined schema. */
  publish(joined: GraphQLSchema): void {
    const type = joined.getType('_Service');
    const field = isObjectType(type) ? type.getFields().sdl : undefined;
    if (!field) return;
    const { resolve } = field;
    let sdl: string | undefined;
    field.resolve = (service: Service, ...rest): unknown => {
      sdl ??= this.amend(service.sdl, joined);
      return resolve ? resolve({ sdl }, ...rest) : sdl;
    };
  }

  async print(joined: GraphQLSchema): Promise<string> {
    return this.amend((await this.resolveService()).sdl, joined);
  }

  private amend(ownSdl: string, joined: GraphQLSchema): string {
    const definitions = [...this.withoutRemoved(parse(ownSdl), joined).definitions];
    for (const node of this.definitionsOf(joined)) {
      if (!isTypeDefinitionNode(node)) continue;
      const name = node.name.value;
      if (!this.ownNames.has(name)) definitions.push(node);
      else if (hasFields(node)) this.addNewFields(definitions, node);
      else if (node.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION) this.addFilters(definitions, node);
    }
    const amended = withRootTypes({ kind: Kind.DOCUMENT, definitions }, joined);
    return print({ ...amended, definitions: amended.definitions.filter(isNotEmptyType) });
  }

  /** Takes out what `hide` or the app's transform took out of the schema. */
  private withoutRemoved(document: DocumentNode, joined: GraphQLSchema): DocumentNode {
    const served = namesIn(joined);
    const isKept = (name: string): boolean => served.has(name) || !this.ownNames.has(name);
    const definitions = document.definitions.flatMap((node): DefinitionNode[] => {
      if (!isTypeDefinitionNode(node) && !isTypeExtensionNode(node)) return [node];
      if (!isKept(node.name.value)) return [];
      if (!hasFields(node)) return [node];
      const fields = node.fields?.filter(({ name }) => isKept(`${node.name.value}.${name.value}`));
      return [{ ...node, fields }];
    });
    return { ...document, definitions };
  }

  /** Directives from `typeDefs`, such as `@shareable`, stay. An upstream's own would be unknown. */
  private definitionsOf(joined: GraphQLSchema): readonly DefinitionNode[] {
    return visit(getDocumentNodeFromSchema(joined), {
      Directive: ({ name }) => (this.ownDirectives.has(name.value) ? undefined : null),
    }).definitions;
  }

  private addNewFields(definitions: DefinitionNode[], type: NodeWithFields): void {
    const name = type.name.value;
    const added = type.fields?.filter((field) => !this.ownNames.has(`${name}.${field.name.value}`));
    if (!added?.length) return;
    const own = definitions.filter(hasFields).find((node) => node.name.value === name);
    if (!own) definitions.push({ ...type, fields: added });
    else
      definitions[definitions.indexOf(own)] = { ...own, fields: [...(own.fields ?? []), ...added] };
  }

  private addFilters(definitions: DefinitionNode[], type: InputObjectTypeDefinitionNode): void {
    const name = type.name.value;
    const fields = type.fields?.filter(
      (field) => !this.ownNames.has(`${name}.${field.name.value}`),
    );
    if (!fields?.length) return;
    definitions.push({ kind: Kind.INPUT_OBJECT_TYPE_EXTENSION, name: type.name, fields });
  }
}

/** Types as `Book`, and fields as `Book.title`. */
function namesIn(schema: GraphQLSchema): Set<string> {
  return new Set(
    Object.values(schema.getTypeMap()).flatMap((type) => {
      const fields = 'getFields' in type ? type.getFields() : {};
      return [type.name, ...Object.keys(fields).map((field) => `${type.name}.${field}`)];
    }),
  );
}

function hasFields(node: DefinitionNode): node is NodeWithFields {
  return (
    node.kind === Kind.OBJECT_TYPE_DEFINITION ||
    node.kind === Kind.OBJECT_TYPE_EXTENSION ||
    node.kind === Kind.INTERFACE_TYPE_DEFINITION ||
    node.kind === Kind.INTERFACE_TYPE_EXTENSION
  );
}

function isNotEmptyType(node: DefinitionNode): boolean {
  return (
    !hasFields(node) || [node.fields, node.directives, node.interfaces].some((list) => list?.length)
  );
}

/** Where the text lists its root types, lists those of the joined schema. */
function withRootTypes(document: DocumentNode, joined: GraphQLSchema): DocumentNode {
  const operationTypes = Object.values(OperationTypeNode).flatMap(
    (operation): OperationTypeDefinitionNode[] => {
      const value = joined.getRootType(operation)?.name;
      if (value === undefined) return [];
      const type = { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value } } as const;
      return [{ kind: Kind.OPERATION_TYPE_DEFINITION, operation, type }];
    },
  );
  const listing = document.definitions.filter(
    (node) =>
      (node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION) &&
      node.operationTypes?.length,
  );
  const definitions = document.definitions.map((node) =>
    listing.includes(node)
      ? { ...node, operationTypes: node === listing[0] ? operationTypes : [] }
      : node,
  );
  return { ...document, definitions };
}
