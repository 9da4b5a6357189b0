import type { FieldPlan, OperationPlan } from '@graphql-join/engine';
import {
  objectTypesOf,
  type Field,
  type Filter,
  type FilterInputs,
  type Join,
} from '@graphql-join/language';
import { valueFromASTUntyped, type FieldNode, type GraphQLType } from 'graphql';

type Values = Readonly<Record<string, unknown>>;

/** A filter with the client's value for it. */
export interface Search {
  readonly filter: Filter;
  readonly value: unknown;
}

/** Finds the filters whose searches have to end before a call can be made. */
export class SearchFinder {
  constructor(
    private readonly plan: OperationPlan,
    private readonly inputs: FilterInputs<Filter>,
    private readonly variables: Values,
  ) {}

  /** In the call's own arguments, and in those of the fields that it selects. */
  ofCall(call: FieldPlan): Search[] {
    if (this.inputs.isEmpty) return [];
    const selected = new Set([call]);
    for (const { objectType, nodes } of selected) {
      const types = objectType ? objectTypesOf(this.plan.schema, objectType) : [];
      const fields = types.flatMap((type) => this.plan.allFields(nodes, type));
      for (const field of fields) if (!field.join) selected.add(field);
    }
    return [...selected].flatMap(({ field, join, nodes: [node] }) => {
      const args = argumentsOf(node, this.variables);
      return join ? this.ofJoin(join, args) : this.inArguments(field, args);
    });
  }

  /** The filters inside a filter. */
  ofSearch({ filter, value }: Search): Search[] {
    return this.ofJoin(filter.search, { [filter.fieldName]: value });
  }

  private ofJoin({ route }: Join, parameters: Values): Search[] {
    return route
      .flatMap(({ steps }) => steps)
      .flatMap(({ field, node }) => this.inArguments(field, argumentsOf(node, parameters)));
  }

  private inArguments({ args }: Field, values: Values): Search[] {
    return args.flatMap(({ name, type }) => this.inValue(values[name], type));
  }

  private inValue(value: unknown, type: GraphQLType | undefined): Search[] {
    const fields = this.inputs.fieldsOf(type);
    if (!fields || typeof value !== 'object' || value === null) return [];
    if (Array.isArray(value)) return value.flatMap((item) => this.inValue(item, type));
    return Object.entries(value).flatMap(([name, inner]: [string, unknown]) => {
      const filter = this.inputs.filterAt(type, name);
      if (!filter) return this.inValue(inner, fields[name]?.type);
      return inner === null || inner === undefined ? [] : [{ filter, value: inner }];
    });
  }
}

function argumentsOf(node: FieldNode | undefined, variables: Values): Values {
  return Object.fromEntries(
    (node?.arguments ?? []).map(({ name, value }) => [
      name.value,
      valueFromASTUntyped(value, variables),
    ]),
  );
}
