import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  parseConstValue,
  type ConstDirectiveNode,
  type DefinitionNode,
  type DocumentNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type NameNode,
  type NamedTypeNode,
  type StringValueNode,
  type TypeNode,
} from 'graphql';
import { nameNode } from '../nodes.js';
import { asOptional, withDefaultAsNote } from './mend-inputs.js';

// `buildClientSchema` stops at the first thing that it does not expect, and leaves nothing to mend.

type Json = Readonly<Record<string, unknown>>;

/** The definitions that the result of an introspection query describes, with or without `data`. */
export function fromIntrospection(result: unknown): DocumentNode {
  const data = at(result, 'data') ?? result;
  const schema = at(data, '__schema') ?? data;
  const errors = at(result, 'errors');
  if (!isJson(schema) || !Array.isArray(schema.types)) {
    const held = errors ? ` It holds errors: ${JSON.stringify(errors).slice(0, 500)}` : '';
    throw new GraphQLError(`It is JSON, but not the result of an introspection query.${held}`);
  }
  const unprinted = inputsWithUnprintedDefault(data, errors);
  const inputsOf = (list: unknown, owner: string): InputValueDefinitionNode[] =>
    objectsIn(list).map((input) => inputNode(input, owner, unprinted.has(input)));

  const types = objectsIn(schema.types).map((type) => typeNode(type, inputsOf));
  const directives = objectsIn(schema.directives).map((directive): DefinitionNode => {
    const heading = headingOf(directive, 'a directive');
    const locations: unknown[] = Array.isArray(directive.locations) ? directive.locations : [];
    return {
      kind: Kind.DIRECTIVE_DEFINITION,
      name: heading.name,
      description: heading.description,
      arguments: inputsOf(directive.args, `@${heading.name.value}`),
      repeatable: directive.isRepeatable === true,
      locations: locations.map((location) => nameNode(String(location))),
    };
  });
  return { kind: Kind.DOCUMENT, definitions: [...schemaNodes(schema), ...directives, ...types] };
}

/** graphql-js 16 answers `JSON = {}` with an error and no default, as if the input were required. */
function inputsWithUnprintedDefault(data: unknown, errors: unknown): Set<unknown> {
  const paths = objectsIn(errors).map(({ path }): unknown[] => (Array.isArray(path) ? path : []));
  return new Set(
    paths
      .filter((path) => path.at(-1) === 'defaultValue')
      .map((path) => path.slice(0, -1).reduce((value, key) => at(value, String(key)), data)),
  );
}

/** None if the roots have their usual names, so that another file can add a root. */
function schemaNodes(schema: Json): DefinitionNode[] {
  const names = new Set(objectsIn(schema.types).map(({ name }) => name));
  const roots = Object.values(OperationTypeNode).map((operation) => {
    const usual = operation.charAt(0).toUpperCase() + operation.slice(1);
    const name = at(schema[`${operation}Type`], 'name');
    return { operation, name, isUsual: name === (names.has(usual) ? usual : undefined) };
  });
  const description = stringNode(schema.description);
  if (!description && roots.every(({ isUsual }) => isUsual)) return [];
  const operationTypes = roots.flatMap(({ operation, name }) =>
    typeof name === 'string'
      ? [{ kind: Kind.OPERATION_TYPE_DEFINITION, operation, type: namedType(name) } as const]
      : [],
  );
  return [{ kind: Kind.SCHEMA_DEFINITION, description, operationTypes }];
}

function typeNode(
  type: Json,
  inputsOf: (list: unknown, owner: string) => InputValueDefinitionNode[],
): DefinitionNode {
  const heading = headingOf(type, 'a type');
  const name = heading.name.value;
  const listed = (key: string): Json[] => {
    if (!(key in type)) throw incomplete(`"${name}" has no "${key}"`);
    return objectsIn(type[key]);
  };
  const named = (list: Json[]): NamedTypeNode[] =>
    list.map((each) => namedType(headingOf(each, `a type that "${name}" lists`).name.value));
  const fieldNode = (field: Json): FieldDefinitionNode => {
    const own = headingOf(field, `a field of "${name}"`);
    const coordinate = `${name}.${own.name.value}`;
    if (!('args' in field)) throw incomplete(`"${coordinate}" has no "args"`);
    const rest = {
      type: typeOf(field.type, coordinate),
      arguments: inputsOf(field.args, coordinate),
    };
    return { kind: Kind.FIELD_DEFINITION, ...own, ...rest };
  };

  switch (type.kind) {
    case 'SCALAR': {
      const url = stringNode(type.specifiedByURL ?? type.specifiedByUrl);
      const directives = url ? [directiveNode('specifiedBy', { url })] : [];
      return { kind: Kind.SCALAR_TYPE_DEFINITION, ...heading, directives };
    }
    case 'OBJECT':
    case 'INTERFACE': {
      const kind =
        type.kind === 'OBJECT' ? Kind.OBJECT_TYPE_DEFINITION : Kind.INTERFACE_TYPE_DEFINITION;
      const interfaces = named(objectsIn(type.interfaces));
      return { kind, ...heading, interfaces, fields: listed('fields').map(fieldNode) };
    }
    case 'UNION':
      return {
        kind: Kind.UNION_TYPE_DEFINITION,
        ...heading,
        types: named(listed('possibleTypes')),
      };
    case 'ENUM': {
      const values = listed('enumValues').map((value) => ({
        kind: Kind.ENUM_VALUE_DEFINITION as const,
        ...headingOf(value, `a value of "${name}"`),
      }));
      return { kind: Kind.ENUM_TYPE_DEFINITION, ...heading, values };
    }
    case 'INPUT_OBJECT': {
      const directives = type.isOneOf === true ? [directiveNode('oneOf', {})] : [];
      const fields = inputsOf(listed('inputFields'), name);
      return { kind: Kind.INPUT_OBJECT_TYPE_DEFINITION, ...heading, directives, fields };
    }
    default:
      throw incomplete(`"${name}" has no known "kind"`);
  }
}

function inputNode(input: Json, owner: string, isUnprinted: boolean): InputValueDefinitionNode {
  const heading = headingOf(input, `an input of "${owner}"`);
  const type = typeOf(input.type, `${owner}.${heading.name.value}`);
  const node = { kind: Kind.INPUT_VALUE_DEFINITION, ...heading, type } as const;
  const given = input.defaultValue;
  if (given === null || given === undefined) {
    return isUnprinted ? asOptional(node) : node;
  }
  const text = typeof given === 'string' ? given : JSON.stringify(given);
  try {
    return { ...node, defaultValue: parseConstValue(text, { noLocation: true }) };
  } catch {
    // Some servers print a default as JSON, or as their own language would.
    return withDefaultAsNote(node, text);
  }
}

function typeOf(reference: unknown, coordinate: string): TypeNode {
  const [kind, name] = [at(reference, 'kind'), at(reference, 'name')];
  if (kind === 'LIST' || kind === 'NON_NULL') {
    const type = typeOf(at(reference, 'ofType'), coordinate);
    if (kind === 'LIST') return { kind: Kind.LIST_TYPE, type };
    return type.kind === Kind.NON_NULL_TYPE ? type : { kind: Kind.NON_NULL_TYPE, type };
  }
  if (typeof name !== 'string') throw incomplete(`the type of "${coordinate}" is missing`);
  return namedType(name);
}

function headingOf(
  element: Json,
  what: string,
): { name: NameNode; description?: StringValueNode; directives: ConstDirectiveNode[] } {
  if (typeof element.name !== 'string') throw incomplete(`${what} has no "name"`);
  const reason = stringNode(element.deprecationReason);
  const isDeprecated = element.isDeprecated ?? reason;
  return {
    name: nameNode(element.name),
    description: stringNode(element.description),
    directives: isDeprecated ? [directiveNode('deprecated', reason ? { reason } : {})] : [],
  };
}

function directiveNode(name: string, args: Record<string, StringValueNode>): ConstDirectiveNode {
  return {
    kind: Kind.DIRECTIVE,
    name: nameNode(name),
    arguments: Object.entries(args).map(([key, value]) => ({
      kind: Kind.ARGUMENT,
      name: nameNode(key),
      value,
    })),
  };
}

function namedType(name: string): NamedTypeNode {
  return { kind: Kind.NAMED_TYPE, name: nameNode(name) };
}

function stringNode(value: unknown): StringValueNode | undefined {
  return typeof value === 'string' ? { kind: Kind.STRING, value } : undefined;
}

function incomplete(problem: string): GraphQLError {
  return new GraphQLError(
    `The introspection is incomplete: ${problem}. It must answer graphql's getIntrospectionQuery().`,
  );
}

function isJson(value: unknown): value is Json {
  return typeof value === 'object' && value !== null;
}

function at(value: unknown, key: string): unknown {
  return isJson(value) ? value[key] : undefined;
}

function objectsIn(list: unknown): Json[] {
  return Array.isArray(list) ? list.filter(isJson) : [];
}
