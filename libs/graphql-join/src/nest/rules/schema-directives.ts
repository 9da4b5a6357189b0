import { getNamedType, isObjectType, type GraphQLObjectType, type GraphQLSchema } from 'graphql';
import type { Resolver } from '../../engine/fetch/upstream.js';
import { rebuildSchema, rootNamesOf } from '../../engine/resolvers/rebuild-schema.js';
import { toError } from '../../engine/values/to-error.js';
import { fieldsOf, isRootType, type Field } from '../../language/value-path.js';
import { throwIfAny } from '../../schema/expectations.js';
import { fieldIn, splitCoordinate } from '../../schema/field-names.js';
import type { Joined } from '../../schema/join-upstreams.js';
import { resolversOf } from '../../upstreams/delegated.js';
import { customDirectivesOn } from './custom-directives.js';
import type { FieldRules } from './field-rules.js';

interface Setting {
  readonly transform: (schema: GraphQLSchema) => GraphQLSchema | Promise<GraphQLSchema>;
  /** What the transform wrapped when it ran on the app's own schema. */
  readonly wrappedOwnFields: ReadonlySet<string>;
  readonly joined: Joined;
  readonly rules: FieldRules;
  readonly warn: (message: string) => void;
}

/** A field that the transform may want to act on, and has not seen. */
interface Candidate {
  readonly coordinate: string;
  readonly field: Field;
  /** The directives for which it must get its turn. Without any, it is only given the chance. */
  readonly directives: readonly string[];
}

/**
 * The app's transform has run before there were any join fields. If one has a directive, it runs
 * again, on a copy of the joined schema. Only what it does to such fields is taken from that copy,
 * so no field is wrapped twice.
 */
export async function applySchemaDirectives(setting: Setting): Promise<void> {
  const { joined, rules, warn } = setting;
  const candidates = [...joinFields(setting), ...fieldsOfMarkedTypes(setting)];
  if (candidates.length === 0) return;

  const { wholeSchema } = joined;
  const copy = rebuildSchema(
    wholeSchema.getTypeMap(),
    rootNamesOf(wholeSchema),
    wholeSchema.toConfig(),
  );
  const given = new Map<string, Resolver>();
  for (const { coordinate } of candidates) {
    const resolve = rules.resolverToWrap(coordinate);
    given.set(coordinate, resolve);
    Object.assign(fieldIn(copy, coordinate) ?? {}, { resolve });
  }
  const result = await runTransform(setting, copy);

  const refusals: string[] = [];
  for (const { coordinate, field, directives } of candidates) {
    const made =
      typeof result === 'string'
        ? result
        : outcomeOf(setting, coordinate, field, result, given.get(coordinate));
    if (typeof made !== 'string') {
      const { resolve, description, deprecationReason, extensions } = made;
      rules.update(coordinate, { description, deprecationReason, extensions });
      if (resolve && resolve !== given.get(coordinate)) rules.replace(coordinate, resolve);
    } else if (directives.length > 0) {
      refusals.push(
        `${directives.join(' and ')} cannot be applied to "${coordinate}": transformSchema ${made}. ` +
          `Use the "decorators" option instead, as in { '${coordinate}': [UseGuards(AuthGuard)] }.`,
      );
    } else if (isWhollyWrapped(setting, splitCoordinate(coordinate).typeName)) {
      warn(
        `transformSchema wraps the other fields of its type, but not "${coordinate}": it ${made}. ` +
          'If it checks access, give the field a guard with the "decorators" option.',
      );
    }
  }
  throwIfAny(refusals);
}

/** Runs the transform on the schema to serve. A directive's wrapper becomes a rule like any other. */
export async function withTrueParents(
  schema: GraphQLSchema,
  rules: FieldRules,
  transform: Setting['transform'],
): Promise<GraphQLSchema> {
  const marked = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !isRootType(schema, type))
    .flatMap((type) =>
      Object.values(fieldsOf(type))
        .filter((field) => customDirectivesOn(field, type).length > 0)
        .map((field) => {
          const coordinate = `${type.name}.${field.name}`;
          return {
            coordinate,
            field,
            before: field.resolve,
            given: rules.resolverToWrap(coordinate),
          };
        }),
    );
  for (const { field, given } of marked) field.resolve = given;
  const result = await transform(schema);
  const isDelegated = marked.length > 0 && delegatesTo(schema, result);

  for (const { coordinate, field, before, given } of marked) {
    const made = fieldIn(result, coordinate);
    const wrapper = made?.resolve;
    field.resolve = before;
    if (!made || !wrapper || isDelegated) continue;
    if (wrapper !== given) rules.replace(coordinate, wrapper);
    made.resolve = field.resolve;
  }
  return result;
}

/** Whether the result forwards to the given schema, so that its resolvers work nowhere else. */
export function delegatesTo(given: GraphQLSchema, result: GraphQLSchema): boolean {
  // By name, as the app may have its own copy of graphql-tools.
  const count = (schema: GraphQLSchema): number =>
    resolversOf(schema).filter(
      (resolver) => typeof resolver === 'function' && resolver.name === 'defaultMergedResolver',
    ).length;
  return count(result) > count(given);
}

/** The transformed copy, or else why there is none. */
async function runTransform(
  { transform }: Setting,
  copy: GraphQLSchema,
): Promise<GraphQLSchema | string> {
  try {
    const result = await transform(copy);
    return delegatesTo(copy, result) ? 'delegates it to another schema' : result;
  } catch (error) {
    return `fails on the joined schema (${toError(error).message})`;
  }
}

/** The field as the transform left it, or else why that cannot be used. */
function outcomeOf(
  { joined, wrappedOwnFields }: Setting,
  coordinate: string,
  field: Field,
  result: GraphQLSchema,
  given: Resolver | undefined,
): Field | string {
  const made = fieldIn(result, coordinate);
  if (!made) return 'removes or renames it, which "hide" and "prefix" do for such a field';
  if (signatureOf(made) !== signatureOf(field)) return 'changes its type or its arguments';
  if (made.resolve === given || joined.checked.declarations.has(coordinate)) return made;
  if (wrappedOwnFields.has(coordinate)) return 'has wrapped it before, and would do so twice';
  if (isRootType(result, result.getType(splitCoordinate(coordinate).typeName))) {
    return 'wraps it, but joins call a root field without its wrappers';
  }
  return made;
}

function joinFields(setting: Setting): Candidate[] {
  const { joined, rules } = setting;
  return [...joined.checked.declarations.keys()].flatMap((coordinate) => {
    const { typeName, fieldName } = splitCoordinate(coordinate);
    const [type, field] = [joined.wholeSchema.getType(typeName), rules.fieldAt(coordinate)];
    if (!isObjectType(type) || !field) return [];
    const interfaces = type.getInterfaces();
    const inherited = interfaces.map((each) => fieldsOf(each)[fieldName]);
    const isTypeWrapped = isWhollyWrapped(setting, typeName);
    const directives = [
      ...customDirectivesOn(field, ...field.args, ...inherited),
      ...(isTypeWrapped ? customDirectivesOn(type, ...interfaces) : []),
      ...addedDirectivesOn(joined, type),
    ];
    const mayAct =
      directives.length > 0 ||
      isTypeWrapped ||
      Object.keys(field.extensions).some((key) => key !== 'complexity') ||
      customDirectivesOn(type, ...interfaces, getNamedType(field.type)).length > 0;
    return mayAct ? [{ coordinate, field, directives: [...new Set(directives)] }] : [];
  });
}

/** With `extend type Book @auth` in `typeDefs`, the type's other fields are concerned too. */
function fieldsOfMarkedTypes({ joined }: Setting): Candidate[] {
  return Object.values(joined.wholeSchema.getTypeMap())
    .filter(isObjectType)
    .flatMap((type) => {
      const directives = addedDirectivesOn(joined, type);
      if (directives.length === 0) return [];
      return Object.values(fieldsOf(type))
        .map((field) => ({ coordinate: `${type.name}.${field.name}`, field, directives }))
        .filter(({ coordinate }) => !joined.checked.declarations.has(coordinate));
    });
}

function addedDirectivesOn({ upstreams }: Joined, type: GraphQLObjectType): string[] {
  return [type, ...type.getInterfaces()].flatMap((each) => {
    const known = upstreams.schema.getType(each.name)?.extensionASTNodes.length ?? 0;
    return customDirectivesOn({ extensionASTNodes: each.extensionASTNodes.slice(known) });
  });
}

function isWhollyWrapped({ joined, wrappedOwnFields }: Setting, typeName: string): boolean {
  const names = Object.keys(fieldsOf(joined.upstreams.schema.getType(typeName)));
  return names.length > 0 && names.every((name) => wrappedOwnFields.has(`${typeName}.${name}`));
}

function signatureOf({ type, args }: Field): string {
  return [type, ...args.map((each) => `${each.name}: ${String(each.type)}`).sort()].join();
}
