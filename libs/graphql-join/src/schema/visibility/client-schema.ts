import {
  GraphQLObjectType,
  getNamedType,
  isAbstractType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isUnionType,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import {
  OPERATIONS,
  rebuildSchema,
  rootNamesOf,
  withFields,
} from '../../engine/resolvers/rebuild-schema.js';
import { fieldsOf } from '../../language/value-path.js';
import { splitCoordinate, type FieldScope } from '../field-names.js';
import { hiddenFields, type Visibility } from './hidden-fields.js';

type Types = Record<string, GraphQLNamedType | null>;

/** The joined schema without its hidden fields, and without the types that only they lead to. */
export function clientSchema(
  joined: GraphQLSchema,
  scope: FieldScope,
  visibility: Visibility,
): GraphQLSchema {
  const hidden = hiddenFields(scope, visibility);
  if (hidden.size === 0) return joined;

  const types: Types = { ...joined.getTypeMap() };
  for (const typeName of new Set([...hidden].map((each) => splitCoordinate(each).typeName))) {
    const type = types[typeName];
    if (!type) continue;
    types[typeName] = withFields(type, (fields) =>
      Object.fromEntries(
        Object.entries(fields).filter(([name]) => !hidden.has(`${typeName}.${name}`)),
      ),
    );
  }

  const roots = { ...rootNamesOf(joined) };
  for (const operation of OPERATIONS) {
    const root = types[roots[operation] ?? ''];
    if (!isObjectType(root)) continue;
    const config = root.toConfig();
    const interfaces = config.interfaces.filter((each) =>
      Object.keys(fieldsOf(types[each.name])).every((name) => config.fields[name]),
    );
    const isEmpty = Object.keys(config.fields).length === 0;
    types[root.name] = isEmpty ? null : new GraphQLObjectType({ ...config, interfaces });
    if (isEmpty) roots[operation] = undefined;
  }

  dropUnreachable(joined, types);
  return rebuildSchema(types, roots, joined.toConfig());
}

/** A type that nothing led to in the first place is there on purpose, and stays. */
function dropUnreachable(joined: GraphQLSchema, types: Types): void {
  const entries = [
    ...Object.values(rootNamesOf(joined)).flatMap((name) => name ?? []),
    ...joined
      .getDirectives()
      .flatMap(({ args }) => args.map(({ type }) => getNamedType(type).name)),
  ];
  const before = reachable(joined, joined.getTypeMap(), entries);
  const orphans = Object.keys(types).filter((name) => !before.has(name));
  const after = reachable(joined, types, [...entries, ...orphans]);
  for (const name of before) if (!after.has(name)) types[name] = null;
}

function reachable(
  schema: GraphQLSchema,
  types: Readonly<Types>,
  entries: readonly string[],
): Set<string> {
  const names = new Set(entries);
  const returned = new Set<GraphQLNamedType>();
  for (const name of names) {
    const type = types[name];
    const fields = Object.values(fieldsOf(type));
    const inputs = isInputObjectType(type)
      ? Object.values(type.getFields())
      : fields.flatMap(({ args }) => args);
    for (const each of [...fields, ...inputs].map((field) => getNamedType(field.type))) {
      names.add(each.name);
      // Only an interface that a field returns leads to its heirs, or `Node` would keep a whole API.
      if (!isAbstractType(each) || returned.has(each)) continue;
      returned.add(each);
      for (const heir of schema.getPossibleTypes(each)) names.add(heir.name);
    }
    const interfaces = isObjectType(type) || isInterfaceType(type) ? type.getInterfaces() : [];
    for (const each of interfaces) names.add(each.name);
    if (isUnionType(type)) for (const member of type.getTypes()) names.add(member.name);
  }
  return names;
}
