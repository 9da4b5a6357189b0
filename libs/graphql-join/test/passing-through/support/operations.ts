import fc from 'fast-check';
import {
  astFromValue,
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isUnionType,
  parse,
  print,
  validate,
  type GraphQLSchema,
} from 'graphql';

export interface Operation {
  source: string;
  variables: Record<string, unknown>;
}

interface Settings {
  /** For each scalar, literals with the JSON that a variable would hold in their place. */
  scalars: Record<string, [literal: string, json: unknown][]>;
  mutations: boolean;
  depth: number;
}

export const BUILT_IN_SCALARS: Settings['scalars'] = {
  Int: [
    ['0', 0],
    ['1', 1],
    ['3', 3],
  ],
  Float: [
    ['1.5', 1.5],
    ['2', 2],
  ],
  String: [
    ['"a"', 'a'],
    ['""', ''],
    ['"\\" $x"', '" $x'],
  ],
  ID: [
    ['"7"', '7'],
    ['8', 8],
  ],
  Boolean: [
    ['true', true],
    ['false', false],
  ],
};

/** Valid operations on any schema. */
export function operations(schema: GraphQLSchema, settings: Settings): fc.Arbitrary<Operation> {
  return (
    fc
      .noShrink(fc.infiniteStream(fc.noBias(fc.nat({ max: 1e6 }))))
      .map((numbers) => write(schema, settings, (size) => numbers.next().value % size))
      // Fields of one name may have two types in the members of a union.
      .filter(({ source }) => validate(schema, parse(source)).length === 0)
  );
}

function write(schema: GraphQLSchema, settings: Settings, below: (size: number) => number) {
  const pick = (items: readonly any[]) => items[below(items.length)];
  const some = (most: number, make: () => any) => Array.from({ length: 1 + below(most) }, make);
  const [definitions, fragments]: string[][] = [[], []];
  const variables: Record<string, unknown> = {};
  let names = 0;

  const inputsOf = (inputs: readonly any[], depth: number) =>
    inputs.filter(
      (input) => isRequiredArgument(input) || below(Math.max(2, inputs.length) * (1 + depth)) === 0,
    );

  /** A value as a literal and as JSON. `inner` writes the literals inside it. */
  function value(
    type: any,
    depth: number,
    inner?: (input: any, depth: number) => string,
  ): [string, any] {
    if (!isNonNullType(type) && below(6) === 0) return ['null', null];
    const nullable: any = getNullableType(type);
    const part = (input: any): [string, any] =>
      inner ? [inner(input, depth + 1), null] : value(input.type, depth + 1);
    if (isListType(nullable)) {
      const items = some(2, () => part({ type: nullable.ofType }));
      return [`[${items.map(([text]) => text)}]`, items.map(([, json]) => json)];
    }
    if (isInputObjectType(nullable)) {
      const fields = inputsOf(Object.values(nullable.getFields()), depth - 1).map((field) => [
        field.name,
        ...part(field),
      ]);
      const json = Object.fromEntries(fields.map(([name, , each]) => [name, each]));
      return [`{${fields.map(([name, text]) => `${name}: ${text}`)}}`, json];
    }
    if (!isEnumType(nullable))
      return pick(settings.scalars[nullable.name] ?? settings.scalars.String);
    const { name, value: internal } = pick(nullable.getValues());
    return [print(astFromValue(internal, nullable)!), name];
  }

  function input({ type }: any, depth: number): string {
    if (below(3) > 0) return value(type, depth, input)[0];
    const name = `v${names++}`;
    const hasDefault = below(3) === 0;
    definitions.push(`$${name}: ${type}${hasDefault ? ` = ${value(type, depth)[0]}` : ''}`);
    // graphql-jit takes no default for a non-null variable.
    if (isNonNullType(type) || below(3) > 0) variables[name] = value(type, depth)[1];
    return `$${name}`;
  }

  function argumentsOf({ args }: any): string {
    const given = inputsOf(args, 0).map((each) => `${each.name}: ${input(each, 1)}`);
    return given.length > 0 ? `(${given})` : '';
  }

  const directives = (location: string) =>
    schema
      .getDirectives()
      .filter(({ locations }) => locations.includes(location as any))
      .filter(({ name }) => below(/skip|include/.test(name) ? 16 : 4) === 0)
      .map((directive) => ` @${directive.name}${argumentsOf(directive)}`)
      .join('');

  function selection(type: any, depth: number, isMutation = false): string {
    const kind = below(10);
    if (kind === 0) return '__typename';
    if (kind <= 2 || isUnionType(type)) {
      const on = isAbstractType(type) && depth > -2 ? pick(schema.getPossibleTypes(type)) : type;
      const body = depth > -2 ? selections(on, depth - (isMutation ? 0 : 1)) : '{ __typename }';
      if (kind % 2) return `... on ${on}${directives('INLINE_FRAGMENT')} ${body}`;
      const name = `F${names++}`;
      fragments.push(`fragment ${name} on ${on} ${body}`);
      return `...${name}${directives('FRAGMENT_SPREAD')}`;
    }
    const fields = Object.values<any>(type.getFields()).filter(
      (field) => depth > 0 || isLeafType(getNamedType(field.type)),
    );
    if (fields.length === 0) return '__typename';
    const field = pick(fields);
    const named = getNamedType(field.type);
    // Without an alias, fields of one name must agree.
    const mayMerge = field.args.length === 0 && below(2) === 0;
    const head = `${mayMerge ? '' : `a${names++}: `}${field.name}${argumentsOf(field)}${directives('FIELD')}`;
    return isLeafType(named) ? head : `${head} ${selections(named, depth - 1)}`;
  }

  function selections(type: any, depth: number): string {
    return `{ ${some(3, () => selection(type, depth, type === schema.getMutationType())).join(' ')} }`;
  }

  const kind: any = settings.mutations && below(3) === 0 ? 'mutation' : 'query';
  const body = `${directives(kind.toUpperCase())} ${selections(schema.getRootType(kind), settings.depth)}`;
  const header = `${kind} Generated${definitions.length > 0 ? `(${definitions})` : ''}`;
  return { source: [header + body, ...fragments].join('\n'), variables };
}
