import {
  Kind,
  TypeInfo,
  isNonNullType,
  parseType,
  print,
  typeFromAST,
  visit,
  visitWithTypeInfo,
  type ArgumentNode,
  type FieldNode,
  type GraphQLArgument,
  type GraphQLInputType,
  type GraphQLSchema,
  type GraphQLType,
  type ValueNode,
  type VariableDefinitionNode,
} from 'graphql';
import { NO_FILTER, type FilterInputs } from '../../language/filter/filter-inputs.js';
import type { Filter } from '../../language/filter/filter.js';
import { defaultOf } from '../../language/graphql-versions.js';
import { variableNode } from '../../language/nodes.js';
import type { Args } from '../values/arguments.js';
import type { OwnVariable } from './assemble-document.js';
import type { DocumentFacts } from './document-facts.js';

/** An argument or an input field. */
export interface Place {
  readonly type: GraphQLInputType;
  /** It may be left out, and no default then takes its place. */
  readonly isOptional?: boolean;
}

export function placeOf(input: GraphQLArgument | OwnVariable): Place {
  const hasDefault = 'astNode' in input && defaultOf(input) !== undefined;
  return { type: input.type, isOptional: !isNonNullType(input.type) && !hasDefault };
}

/** A value that the client wrote, with its place. */
export interface WrittenValue extends Place {
  readonly node: ValueNode;
}

interface Variable {
  readonly name: string;
  readonly type: GraphQLType | undefined;
  /** A variable takes its default upstream with it, used or not. */
  readonly hasFilterInDefault: boolean;
}

/** The places in one document that have a filter, or can get one from a variable. */
export class FilterPlaces {
  readonly arguments = new Map<ArgumentNode, Place>();
  /** The values of the filter fields that are written out. */
  readonly literals: (WrittenValue & { readonly filter: Filter })[] = [];
  private readonly depths = new WeakMap<Args, ReadonlyMap<string, number>>();

  private constructor(
    readonly inputs: FilterInputs<Filter>,
    private readonly variables: readonly Variable[],
  ) {}

  /** Undefined for a document that can have none. */
  static of(
    schema: GraphQLSchema,
    inputs: FilterInputs<Filter>,
    { operation, fragments, inputFieldNames }: DocumentFacts,
  ): FilterPlaces | undefined {
    if (inputs.isEmpty) return undefined;
    const variables = (operation.variableDefinitions ?? [])
      .map(({ variable, type: typeNode, defaultValue }): Variable => {
        const type = typeFromAST(schema, typeNode);
        const depth = defaultValue ? inputs.depthOfLiteral(defaultValue, type) : NO_FILTER;
        return { name: variable.name.value, type, hasFilterInDefault: depth !== NO_FILTER };
      })
      .filter(({ type }) => inputs.canHold(type));
    if (!variables[0] && !inputs.fieldNames.some((name) => inputFieldNames.has(name))) return;

    const places = new FilterPlaces(inputs, variables);
    const typeInfo = new TypeInfo(schema);
    const visitor = visitWithTypeInfo(typeInfo, {
      Argument(node) {
        const place = typeInfo.getArgument();
        if (!place || !inputs.canHold(place.type)) return false;
        return void places.arguments.set(node, placeOf(place));
      },
      ObjectField({ name, value: node }) {
        const filter = inputs.filterAt(typeInfo.getParentInputType(), name.value);
        const type = typeInfo.getInputType();
        if (filter && type) places.literals.push({ filter, node, type });
      },
    });
    for (const definition of [operation, ...Object.values(fragments)]) visit(definition, visitor);
    return places;
  }

  areUsedWith(values: Args): boolean {
    return this.literals.length > 0 || this.depthsOf(values).size > 0;
  }

  /** For each variable that has a filter field, how many filters it nests. */
  depthsOf(values: Args): ReadonlyMap<string, number> {
    let depths = this.depths.get(values);
    if (!depths) this.depths.set(values, (depths = this.readDepths(values)));
    return depths;
  }

  private readDepths(values: Args): Map<string, number> {
    const depths = new Map<string, number>();
    for (const { name, type, hasFilterInDefault } of this.variables) {
      const depth = this.inputs.depthIn(values[name], type);
      if (depth !== NO_FILTER || hasFilterInDefault) depths.set(name, Math.max(depth, 0));
    }
    return depths;
  }
}

/** The client's arguments that have a filter. Upstreams see a variable in place of each. */
export class FilteredArguments {
  readonly definitions: VariableDefinitionNode[] = [];
  /** What each of those variables stands for, by its name. */
  readonly variables = new Map<string, WrittenValue>();
  private readonly replaced = new Map<ArgumentNode, { node: ArgumentNode; depth: number }>();

  constructor(
    readonly places: FilterPlaces,
    depths: ReadonlyMap<string, number>,
    prefix: string,
  ) {
    // Fields merge only while their arguments are the same, so equal ones share a variable.
    const names = new Map<string, string>();
    for (const [argument, { type, isOptional }] of places.arguments) {
      const depth = places.inputs.depthOfLiteral(argument.value, type, depths);
      if (depth === NO_FILTER) continue;
      const text = `${String(type)} ${isOptional} ${print(sorted(argument.value))}`;
      const name = names.get(text) ?? `${prefix}_filtered${names.size}`;
      const variable = variableNode(name);
      this.replaced.set(argument, { node: { ...argument, value: variable }, depth });
      if (names.has(text)) continue;

      names.set(text, name);
      this.variables.set(name, { node: argument.value, type, isOptional });
      const typeNode = parseType(String(type), { noLocation: true });
      this.definitions.push({ kind: Kind.VARIABLE_DEFINITION, variable, type: typeNode });
    }
  }

  argumentsOf(node: FieldNode): FieldNode['arguments'] {
    return node.arguments?.map((argument) => this.replaced.get(argument)?.node ?? argument);
  }

  /** The most filters nested in the field's arguments. */
  depthAt({ arguments: args = [] }: FieldNode): number {
    return Math.max(0, ...args.map((argument) => this.replaced.get(argument)?.depth ?? 0));
  }
}

function sorted(value: ValueNode): ValueNode {
  return visit(value, {
    ObjectValue: {
      leave: (node) => ({
        ...node,
        fields: node.fields.toSorted((a, b) => (a.name.value < b.name.value ? -1 : 1)),
      }),
    },
  });
}
