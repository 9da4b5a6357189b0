import {
  getNamedType,
  isCompositeType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  type GraphQLSchema,
} from 'graphql';
import { checkSelectionSet, type Computed } from './check-computed.js';
import { checkJoin } from './check-join.js';
import type { JoinConfig } from './config.js';
import { hasErrors, type Diagnostic } from './diagnostic.js';
import { checkFilter } from './filter/check-filter.js';
import type { Filter, FilterDeclaration } from './filter/filter.js';
import { noFilterInDirectives, noFilterInside } from './filter/misplaced-filters.js';
import { heirsOf, inheritDeclarations } from './inherit-declarations.js';
import type { Join } from './join.js';
import { parseJoin } from './parse.js';
import { Reporter } from './reporter.js';
import { readRequestVariables } from './request-variables.js';
import { declaredFieldsJoined } from './rules/declared-fields-joined.js';
import { joinedFieldDeclared } from './rules/joined-field-declared.js';
import { readTypeDefs, type Declaration } from './type-defs.js';
import { fieldsOf } from './value-path.js';

export interface CheckedConfig {
  /** The given schema, with all that `typeDefs` adds but the join fields. */
  readonly schema: GraphQLSchema;
  /** The join fields by `Type.field`, those that a type inherits from an interface included. */
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** The joins without errors by `Type.field`, inherited ones included. */
  readonly joins: ReadonlyMap<string, Join>;
  /** The same for computed fields. */
  readonly computed: ReadonlyMap<string, Computed>;
  /** The fields that `extend input` declares, by `Input.field`. */
  readonly filterFields: ReadonlyMap<string, FilterDeclaration>;
  /** The filters without errors, likewise. */
  readonly filters: ReadonlyMap<string, Filter>;
  readonly diagnostics: readonly Diagnostic[];
}

/** The one checker, behind start-up, the CLI and the editor, whose `check` and `parse` remember their results. */
export function checkConfig(
  config: JoinConfig,
  check = checkJoin,
  parse = parseJoin,
): CheckedConfig {
  const diagnostics: Diagnostic[] = [];
  const lenient = config.lenient ?? false;
  // Only code can make the objects of a type that no upstream has.
  const mayAddTypes = lenient || config.joins.some((entry) => entry.computed);
  const own = readTypeDefs(config.schema, config.typeDefs, { lenient, mayAddTypes }, diagnostics);
  const { schema, filterFields } = own;
  const declarations = inheritDeclarations(own, diagnostics);
  const requestVariables = readRequestVariables(schema, config.variables ?? {}, diagnostics);
  const written = new Map<string, number>(
    config.joins
      .map(({ typeName, fieldName }, index) => [`${typeName}.${fieldName}`, index] as const)
      .reverse(),
  );
  const joined = new Set(written.keys());
  const joins = new Map<string, Join>();
  const computed = new Map<string, Computed>();
  const filters = new Map<string, Filter>();
  const allDeclared = new Map<string, unknown>([...declarations, ...filterFields]);

  config.joins.forEach(({ typeName, fieldName, text, computed: code }, index) => {
    const coordinate = `${typeName}.${fieldName}`;
    const found: Diagnostic[] = [];
    const reporter = new Reporter(found, { in: 'join', index }, coordinate);
    const node = code ? undefined : parse(text, reporter);
    joinedFieldDeclared(
      { config, index, node, written, declarations: allDeclared, complete: own.complete },
      found,
    );
    const parentType = schema.getType(typeName);
    const rootField = node && fieldsOf(schema.getQueryType())[node.name.value];
    const below = node?.selectionSet?.selections;
    noFilterInside(own, getNamedType(rootField?.type), below, reporter);

    if (isInputObjectType(parentType)) {
      const { field: input, index: at = 0 } = filterFields.get(coordinate) ?? {};
      const declaration = new Reporter(found, { in: 'typeDefs', index: at }, coordinate);
      const context = { schema, type: parentType, requestVariables, index, reporter, declaration };
      const filter = node && input && checkFilter({ ...context, node, input }, coordinate);
      if (code) {
        const message =
          'A field of an input type is a filter, and cannot be computed. Give it a string.';
        reporter.report('invalid-filter', { start: 0, end: text.length }, message);
      }
      if (filter) noFilterInside(own, parentType, [filter.by, filter.none ?? []].flat(), reporter);
      if (filter && !hasErrors(found)) filters.set(coordinate, filter);
      return void diagnostics.push(...distinct(found));
    }

    // An interface's join serves each heir that has none, and is checked once for each declaration.
    const heirs = heirsOf(schema, typeName).map((heir) => `${heir}.${fieldName}`);
    const served = [coordinate, ...heirs.filter((heir) => !written.has(heir))];
    const checked = new Map<Declaration, Join | undefined>();
    const isAdded = (each: string): boolean => declarations.has(each);
    const selections =
      code &&
      isCompositeType(parentType) &&
      checkSelectionSet(schema, parentType, text, reporter, isAdded);
    if (selections) noFilterInside(own, parentType, selections, reporter);
    for (const target of served) {
      joined.add(target);
      if (selections && !hasErrors(found)) computed.set(target, { ...code, index, selections });
      const declared = declarations.get(target);
      if (!node || !declared?.field || !declarations.has(coordinate)) continue;
      if (!isObjectType(parentType) && !isInterfaceType(parentType)) continue;
      if (!checked.has(declared)) {
        const { field } = declared;
        const declaration = new Reporter(
          found,
          { in: 'typeDefs', index: declared.index },
          coordinate,
        );
        const context = {
          schema,
          parentType,
          field,
          node,
          requestVariables,
          lenient,
          index,
          reporter,
          declaration,
        };
        checked.set(declared, check(context, coordinate));
      }
      const join = checked.get(declared);
      if (join && !hasErrors(found)) joins.set(target, join);
    }
    diagnostics.push(...distinct(found));
  });

  declaredFieldsJoined(own, joined, lenient, diagnostics);
  noFilterInDirectives(schema, filterFields, diagnostics);
  return { schema, declarations, joins, computed, filterFields, filters, diagnostics };
}

function distinct(diagnostics: readonly Diagnostic[]): Iterable<Diagnostic> {
  const keyOf = ({ message, location }: Diagnostic): string => JSON.stringify([message, location]);
  return new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values();
}
