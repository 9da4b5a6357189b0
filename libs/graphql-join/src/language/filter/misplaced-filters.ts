import {
  TypeInfo,
  getNamedType,
  isInputObjectType,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import type { Diagnostic } from '../diagnostic.js';
import { Reporter } from '../reporter.js';
import { FilterInputs } from './filter-inputs.js';
import type { FilterDeclaration } from './filter.js';

type Declared = ReadonlyMap<string, FilterDeclaration>;

/** A selection in the config, and a filter's own condition, are sent as they are written. */
export function noFilterInside(
  { schema, filterFields }: { schema: GraphQLSchema; filterFields: Declared },
  type: GraphQLNamedType | undefined,
  nodes: readonly ASTNode[] | undefined,
  reporter: Reporter,
): void {
  if (filterFields.size === 0 || !type) return;
  for (const node of nodes ?? []) {
    const typeInfo = new TypeInfo(schema, type);
    const visitor = visitWithTypeInfo(typeInfo, {
      ObjectField({ name }) {
        const owner = getNamedType(typeInfo.getParentInputType())?.name;
        if (!filterFields.has(`${owner}.${name.value}`)) return;
        const message = `The filter field "${name.value}" cannot be written here. Write it in the root field's arguments, or let the client pass it.`;
        reporter.report('invalid-filter', name, message);
      },
    });
    visit(node, visitor);
  }
}

/** A client's directive goes upstream with its arguments as they are. */
export function noFilterInDirectives(
  schema: GraphQLSchema,
  filterFields: Declared,
  diagnostics: Diagnostic[],
): void {
  const takers = schema
    .getDirectives()
    .filter(({ locations }) => locations.some((location) => IN_OPERATIONS.test(location)))
    .flatMap(({ name, args }) => args.map(({ type }) => ({ name, type })));
  if (!takers.some(({ type }) => isInputObjectType(getNamedType(type)))) return;

  for (const [coordinate, declared] of filterFields) {
    const own = new FilterInputs(schema, new Map([[coordinate, declared]]));
    const taker = takers.find(({ type }) => own.canHold(type));
    if (!taker) continue;
    const message = `The directive "@${taker.name}" takes "${declared.typeName}" too, and a filter cannot run in a directive. Remove the filter.`;
    const reporter = new Reporter(
      diagnostics,
      { in: 'typeDefs', index: declared.index },
      coordinate,
    );
    reporter.report('invalid-filter', declared.node.name, message);
  }
}

const IN_OPERATIONS = /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;
