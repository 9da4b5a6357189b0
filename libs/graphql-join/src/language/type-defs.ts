import {
  Kind,
  extendSchema,
  isInterfaceType,
  isObjectType,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  print,
  type ASTNode,
  type DefinitionNode,
  type DocumentNode,
  type FieldDefinitionNode,
  type GraphQLSchema,
  type InputObjectTypeExtensionNode,
  type InterfaceTypeDefinitionNode,
  type InterfaceTypeExtensionNode,
  type NameNode,
  type ObjectTypeDefinitionNode,
  type ObjectTypeExtensionNode,
  type Source,
} from 'graphql';
import type { Diagnostic } from './diagnostic.js';
import { extendsKnownInput, isOptionalField } from './filter/declare-filters.js';
import type { FilterDeclaration } from './filter/filter.js';
import { buildInput, buildJoinField } from './join-field.js';
import { spanOf } from './nodes.js';
import { parseTypeDefs } from './parse.js';
import { Reporter, insertAt } from './reporter.js';
import { validateSdl } from './validate-sdl.js';
import { parentTypeNames, type Field } from './value-path.js';

/** A join field, as `typeDefs` declares it. */
export interface Declaration {
  readonly typeName: string;
  readonly node: FieldDefinitionNode;
  /** Which of the `typeDefs` it is in. */
  readonly index: number;
  /** Absent when the declaration has errors. */
  readonly field?: Field;
}

export interface Declarations {
  /** The upstreams' schema, with all that `typeDefs` adds but the join fields. */
  readonly schema: GraphQLSchema;
  /** By `Type.field`. */
  readonly fields: ReadonlyMap<string, Declaration>;
  /** By `Input.field`. */
  readonly filterFields: ReadonlyMap<string, FilterDeclaration>;
  /** False when some `typeDefs` did not parse, so that more fields may be declared there. */
  readonly complete: boolean;
}

type Extension = ObjectTypeExtensionNode | InterfaceTypeExtensionNode;
type FieldsDefinition = Extension | ObjectTypeDefinitionNode | InterfaceTypeDefinitionNode;

const ONLY_FIELDS = 'typeDefs adds join fields to the types of the upstreams';

/**
 * Reads the join fields out of `typeDefs`. They are kept beside the schema, as extending a large
 * one takes too long to do on each keystroke.
 */
export function readTypeDefs(
  upstreams: GraphQLSchema,
  typeDefs: readonly string[],
  { lenient, mayAddTypes }: { lenient: boolean; mayAddTypes: boolean },
  diagnostics: Diagnostic[],
): Declarations {
  const indexBySource = new Map<Source | undefined, number>();
  const indexOf = (node?: ASTNode): number => indexBySource.get(node?.loc?.source) ?? 0;
  const reporterAt = (index: number, join?: string): Reporter =>
    new Reporter(diagnostics, { in: 'typeDefs', index }, join);

  const extensions: Extension[] = [];
  const inputs: InputObjectTypeExtensionNode[] = [];
  const additions: DefinitionNode[] = [];
  const documents = typeDefs.map((text, index) => parseTypeDefs(text, reporterAt(index)));
  documents.forEach((document, index) => {
    if (document?.loc) indexBySource.set(document.loc.source, index);
    for (const definition of document?.definitions ?? []) {
      if (definition.kind === Kind.INPUT_OBJECT_TYPE_EXTENSION) {
        if (extendsKnownInput(upstreams, definition, reporterAt(index))) inputs.push(definition);
      } else if (!hasFields(definition)) {
        if (isAddition(definition, mayAddTypes, reporterAt(index))) additions.push(definition);
      } else if (mayAddTypes && isTypeDefinitionNode(definition) && isNew(upstreams, definition)) {
        additions.push(definition);
      } else {
        const extension = asExtension(upstreams, definition, lenient, reporterAt(index));
        if (extension) extensions.push(extension);
      }
    }
  });

  // A lenient config may declare a field that exists, to replace it with a join.
  const checked = lenient ? extensions.map((each) => newFieldsOf(upstreams, each)) : extensions;
  const errors = validateSdl(documentOf([...additions, ...checked, ...inputs]), upstreams);
  const faulty = new Set<ASTNode>();
  for (const error of errors) {
    const node = error.nodes?.at(-1);
    const owner = [...extensions, ...inputs]
      .flatMap(({ name, fields = [] }) => fields.map((field) => ({ typeName: name.value, field })))
      .find(({ field }) => contains(field, node));
    if (owner) faulty.add(owner.field);
    const join = owner && `${owner.typeName}.${owner.field.name.value}`;
    const code = error.message.startsWith('Unknown type') ? 'unknown-type' : 'invalid-type-defs';
    reporterAt(indexOf(node), join).reportGraphQLError(code, error);
  }

  const headings = extensions
    .filter(({ directives, interfaces }) => directives?.length || interfaces?.length)
    .map((extension) => ({ ...extension, fields: [] }));
  // Filter fields are part of the schema, as they may be written wherever their input type is.
  const filtered = inputs.map((input) => ({
    ...input,
    fields: input.fields?.filter((node) => {
      const reporter = reporterAt(indexOf(node), `${input.name.value}.${node.name.value}`);
      if (!isOptionalField(node, reporter)) faulty.add(node);
      return !faulty.has(node);
    }),
  }));
  const added = [...additions, ...headings, ...filtered];
  const schema = errors.length ? upstreams : extend(upstreams, added);

  function declare<Node extends ASTNode & { name: NameNode }, Built>(
    owners: readonly { name: NameNode; fields?: readonly Node[] }[],
    build: (node: Node, reporter: Reporter) => Built | undefined,
  ): Map<string, { typeName: string; node: Node; index: number; field?: Built }> {
    const declared: ReturnType<typeof declare<Node, Built>> = new Map();
    for (const { name, fields: nodes = [] } of owners) {
      for (const node of nodes) {
        const coordinate = `${name.value}.${node.name.value}`;
        if (declared.has(coordinate)) continue;
        const index = indexOf(node);
        const field = faulty.has(node) ? undefined : build(node, reporterAt(index, coordinate));
        declared.set(coordinate, { typeName: name.value, node, index, field });
      }
    }
    return declared;
  }
  return {
    schema,
    fields: declare(extensions, (node, reporter) => buildJoinField(schema, node, reporter)),
    filterFields: declare(inputs, (node, reporter) =>
      buildInput(schema, node, reporter, 'A filter field'),
    ),
    complete: documents.every(Boolean),
  };
}

function hasFields(definition: DefinitionNode): definition is FieldsDefinition {
  return /^(Object|Interface)Type(Definition|Extension)$/.test(definition.kind);
}

function isNew(schema: GraphQLSchema, definition: FieldsDefinition): boolean {
  return !schema.getType(definition.name.value);
}

/** Join fields may carry directives, so those and the input types that they need may be defined. */
function isAddition(definition: DefinitionNode, mayAddTypes: boolean, reporter: Reporter): boolean {
  if (definition.kind === Kind.DIRECTIVE_DEFINITION) return true;
  const isUnion = definition.kind === Kind.UNION_TYPE_DEFINITION;
  if (isTypeDefinitionNode(definition) && (mayAddTypes || !isUnion)) return true;
  const message = `${ONLY_FIELDS}, so it cannot hold this definition. Use "extend type Name { … }".`;
  reporter.report('invalid-type-defs', definition, message);
  return false;
}

function asExtension(
  schema: GraphQLSchema,
  definition: FieldsDefinition,
  lenient: boolean,
  reporter: Reporter,
): Extension | undefined {
  const { name } = definition;
  const type = schema.getType(name.value);
  if (!isObjectType(type) && !isInterfaceType(type)) {
    reporter.reportUnknown('unknown-type', {
      at: name,
      name: name.value,
      known: parentTypeNames(schema),
      message: `${ONLY_FIELDS}, but none has an object type or interface "${name.value}".`,
    });
    return undefined;
  }
  if (!lenient && !isTypeExtensionNode(definition)) {
    const keyword = name.loc?.startToken.prev?.start ?? spanOf(definition).start;
    reporter.report('invalid-type-defs', name, `"${type.name}" exists. Put "extend" before it.`, [
      insertAt(keyword, 'extend ', 'Add "extend"'),
    ]);
  }
  const interfaces = (definition.interfaces ?? []).filter(
    (each) => !type.getInterfaces().some((known) => known.name === each.name.value),
  );
  for (const added of lenient ? [] : interfaces) {
    reporter.report('invalid-type-defs', added, `${ONLY_FIELDS}. It cannot add an interface.`);
  }
  const { directives, fields, loc } = definition;
  const kind = definition.kind.startsWith('Object')
    ? Kind.OBJECT_TYPE_EXTENSION
    : Kind.INTERFACE_TYPE_EXTENSION;
  return { kind, name, directives, fields, loc, interfaces: lenient ? interfaces : [] };
}

function newFieldsOf(schema: GraphQLSchema, extension: Extension): Extension {
  const type = schema.getType(extension.name.value);
  const existing = isObjectType(type) || isInterfaceType(type) ? type.getFields() : {};
  return { ...extension, fields: extension.fields?.filter(({ name }) => !existing[name.value]) };
}

function contains({ loc: outer }: ASTNode, node: ASTNode | undefined): boolean {
  const inner = node?.loc;
  if (!outer || outer.source !== inner?.source) return false;
  return outer.start <= inner.start && inner.end <= outer.end;
}

function documentOf(definitions: readonly DefinitionNode[]): DocumentNode {
  return { kind: Kind.DOCUMENT, definitions };
}

// The editor checks on each keystroke, and these definitions seldom change.
const lastExtended = new WeakMap<GraphQLSchema, { sdl: string; extended: GraphQLSchema }>();

function extend(schema: GraphQLSchema, definitions: readonly DefinitionNode[]): GraphQLSchema {
  if (definitions.length === 0) return schema;
  const document = documentOf(definitions);
  const sdl = print(document);
  const last = lastExtended.get(schema);
  if (last?.sdl === sdl) return last.extended;
  const extended = extendSchema(schema, document, { assumeValidSDL: true });
  lastExtended.set(schema, { sdl, extended });
  return extended;
}
