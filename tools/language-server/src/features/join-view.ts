import {
  JOIN_DIRECTIVES,
  Reporter,
  Scope,
  bindArguments,
  clientValueFits,
  fieldNode,
  fieldOf,
  hasShapeOf,
  isList,
  nameNode,
  parentValueFits,
  parseJoin,
  readRequestVariables,
  routeOf,
  searchParameterOf,
  spanOf,
  variableNode,
  type Binding,
  type Diagnostic,
  type Field,
  type ParentValue,
  type Passing,
  type RuleContext,
} from '@graphql-join/language';
import {
  type FieldNode,
  type GraphQLArgument,
  type GraphQLDirective,
  type GraphQLInputType,
  type GraphQLNamedType,
  GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
} from 'graphql';
import type { Config } from '../project/check-sites.js';
import { type SourceJoin, coordinateOf } from '../source/site.js';
import { filterDirectivesFor } from './filter-words.js';
import { readJoin } from './read-join.js';
import { closed, tokenize, touches } from './tokens.js';
import type { ValueSlot, Word } from './word.js';

/** Stands in for a type that the schema lacks, so that the rest of the join still gets help. */
const NO_PARENT = new GraphQLObjectType({ name: 'Parent', fields: {} });

/** A join string as the editor sees it. Questions about names and types go to the library's rules. */
export class JoinView {
  readonly schema: GraphQLSchema;
  readonly parentType: RuleContext['parentType'];
  /** Absent until `typeDefs` declares it. */
  readonly field?: Field;
  /** Present if the string is on an input type. */
  readonly filter?: { readonly input?: GraphQLArgument };
  readonly directives: readonly GraphQLDirective[];
  readonly words: readonly Word[];
  private readonly namings: readonly string[];
  private ownScope?: Scope;

  constructor(
    readonly config: Config,
    readonly join: SourceJoin,
    cursor?: number,
  ) {
    const { schema, declarations, filterFields } = config.checked;
    const parentType = schema.getType(join.typeKey.text);
    this.schema = schema;
    this.parentType =
      isObjectType(parentType) || isInterfaceType(parentType) ? parentType : NO_PARENT;
    this.field = declarations.get(coordinateOf(join))?.field;
    const isFilter = isInputObjectType(parentType);
    this.filter = isFilter ? { input: filterFields.get(coordinateOf(join))?.field } : undefined;
    this.directives = isFilter ? filterDirectivesFor(parentType) : JOIN_DIRECTIVES;
    const { words, namings } = readJoin(tokenize(join.query.text, cursor), {
      schema,
      parentType: this.parentType,
      directives: this.directives,
      pickedFrom: () => this.endOfRoute(),
    });
    this.words = words;
    this.namings = namings;
  }

  get scope(): Scope {
    return (this.ownScope ??= new Scope(this.contextFor(this.directivesAlone())));
  }

  get rootField(): Field | undefined {
    const name = this.words.find(({ slot }) => slot.kind === 'rootField')?.text ?? '';
    return fieldOf(this.schema.getQueryType(), name);
  }

  /** Whether a directive or a variable is written, as `@coerce` or `$authorId`. */
  mentions(text: string): boolean {
    return this.words.some((word) => word.text === text);
  }

  variable(name: string): Binding | undefined {
    return this.scope.variable(nameNode(name));
  }

  parentValue(name: string): ParentValue | undefined {
    return this.scope.parentValue(nameNode(name), 'invalid-key');
  }

  /** How a parent value would be passed, if it were written at a place. */
  passingAt(word: Word, { type, inList }: ValueSlot, value: ParentValue): Passing {
    if (this.mentions('@unbatched')) return 'own';
    if (!inList || !type || (isList(type) && !hasShapeOf(value, type, this.schema))) return 'batch';
    const { text } = this.join.query;
    const node = parse(
      closed(`${text.slice(0, word.start)}$${value.name} ${text.slice(word.end)}`),
    );
    // Until the string is finished, a single value in a list is taken for part of a tuple.
    if (!node) return isList(type) || value.isList ? 'batch' : 'tuple';
    const context = this.contextFor(node);
    const { tuples } = bindArguments(context, new Scope(context), this.rootField);
    return tuples.some(({ template }) => touches(spanOf(template), word.start)) ? 'tuple' : 'batch';
  }

  fits(name: string, binding: Binding, passing: Passing, type: GraphQLInputType): boolean {
    const found: Diagnostic[] = [];
    const context = this.contextFor(this.directivesAlone(), found);
    const node = variableNode(name);
    if (binding.kind === 'parent') parentValueFits(context, node, binding.value, passing, type);
    else clientValueFits(context, node, binding, { type });
    return found.length === 0;
  }

  /** Whether rows are matched by the keys in the selection. */
  get hasKeys(): boolean {
    return !this.mentions('@unbatched') && !this.mentions('@positional');
  }

  private endOfRoute(): GraphQLNamedType | undefined {
    const node = parse(closed(this.join.query.text));
    const rootField = node && fieldOf(this.schema.getQueryType(), node.name.value);
    return rootField && getNamedType(routeOf(this.contextFor(node), rootField).at(-1)?.field.type);
  }

  /** A join that parses, with the directives of this one that bear on its names and types. */
  private directivesAlone(): FieldNode {
    const coerce = this.mentions('@coerce') ? '@coerce' : '';
    return parse(['join', ...this.namings, coerce].join(' ')) ?? fieldNode('join');
  }

  private contextFor(node: FieldNode, found: Diagnostic[] = []): RuleContext {
    const { schema, parentType, config, join } = this;
    const reporter = new Reporter(found, { in: 'join', index: 0 });
    const field = this.field ?? {
      name: join.fieldKey.text,
      type: parentType,
      args: this.filter?.input ? [searchParameterOf(this.filter.input)] : [],
      description: undefined,
      deprecationReason: undefined,
      extensions: {},
      astNode: undefined,
    };
    const requestVariables = readRequestVariables(schema, config.variables, []);
    return {
      schema,
      parentType,
      field,
      node,
      requestVariables,
      index: 0,
      reporter,
      declaration: reporter,
    };
  }
}

function parse(text: string): FieldNode | undefined {
  return parseJoin(text, new Reporter([], { in: 'join', index: 0 }));
}
