import { Kind, print, type FieldDefinitionNode, type TypeNode } from 'graphql';
import { isRequired, type Definitions, type PublishedType } from './definitions.js';
import { deprecationOf, withDeprecationAsNote } from './notes.js';

type Types = Definitions['types'];

/** A type implements the interfaces of its interfaces too, which older servers do not list. */
export function addInheritedInterfaces({ types }: Definitions): void {
  for (const [name, type] of types) {
    if (type.interfaces.length === 0) continue;
    const all = new Map(type.interfaces.map((node) => [node.name.value, node]));
    for (const each of all.keys()) {
      for (const node of types.get(each)?.interfaces ?? []) {
        if (!all.has(node.name.value)) all.set(node.name.value, node);
      }
    }
    all.delete(name);
    type.interfaces = [...all.values()];
  }
}

/**
 * Takes from each interface the fields that one of its types does not match, and says which.
 * Clients can still select them on the types, so no data is out of reach.
 */
export function leaveOutUnmatchedFields({ types }: Definitions): string[] {
  const omissions: string[] = [];
  for (const [name, type] of types) {
    if (type.interfaces.length === 0) continue;
    const own = new Map(type.fields.map((field) => [field.name.value, field]));
    for (const parent of interfacesOf(type, types)) {
      parent.fields = parent.fields.filter((field) => {
        if (matches(own.get(field.name.value), field, types)) return true;
        omissions.push(`${parent.name.value}.${field.name.value} (${name} does not match it)`);
        return false;
      });
    }
  }
  return omissions;
}

/** graphql 17 lets a type deprecate a field only if its interfaces do. GitHub's schema does not. */
export function mendDeprecations({ types }: Definitions): void {
  // An interface has fewer interfaces than what implements it, so it is mended first.
  const heirs = [...types.values()].filter(({ interfaces }) => interfaces.length > 0);
  for (const type of heirs.sort((a, b) => a.interfaces.length - b.interfaces.length)) {
    const current = interfacesOf(type, types)
      .flatMap(({ fields }) => fields)
      .filter((field) => deprecationOf(field) === undefined)
      .map(({ name }) => name.value);
    type.fields = type.fields.map((field) =>
      current.includes(field.name.value) ? withDeprecationAsNote(field) : field,
    );
  }
}

function interfacesOf({ interfaces }: PublishedType, types: Types): PublishedType[] {
  return interfaces
    .flatMap(({ name }) => types.get(name.value) ?? [])
    .filter(({ kind }) => kind === Kind.INTERFACE_TYPE_DEFINITION);
}

function matches(
  own: FieldDefinitionNode | undefined,
  promised: FieldDefinitionNode,
  types: Types,
): boolean {
  if (!own || !isSubtype(own.type, promised.type, types)) return false;
  const others = new Map(own.arguments?.map((argument) => [argument.name.value, argument]));
  const hasAll = (promised.arguments ?? []).every(({ name, type }) => {
    const argument = others.get(name.value);
    others.delete(name.value);
    return argument && print(argument.type) === print(type);
  });
  return hasAll && ![...others.values()].some(isRequired);
}

function isSubtype(own: TypeNode, promised: TypeNode, types: Types): boolean {
  if (own.kind === Kind.NON_NULL_TYPE) {
    const nullable = promised.kind === Kind.NON_NULL_TYPE ? promised.type : promised;
    return isSubtype(own.type, nullable, types);
  }
  if (own.kind === Kind.LIST_TYPE) {
    return promised.kind === Kind.LIST_TYPE && isSubtype(own.type, promised.type, types);
  }
  if (promised.kind !== Kind.NAMED_TYPE) return false;
  const [inner, outer] = [own.name.value, promised.name.value];
  return (
    inner === outer ||
    types.get(inner)?.interfaces.some(({ name }) => name.value === outer) === true ||
    types.get(outer)?.members.some(({ name }) => name.value === inner) === true
  );
}
