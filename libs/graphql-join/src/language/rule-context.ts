import {
  TokenKind,
  type DirectiveNode,
  type FieldNode,
  type GraphQLInputType,
  type GraphQLInterfaceType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Fix } from './diagnostic.js';
import type { Field, JoinKind } from './join.js';
import { spanOf } from './nodes.js';
import { insertAt, type Reporter } from './reporter.js';

/** What every rule knows about the join that it checks. */
export interface RuleContext {
  readonly schema: GraphQLSchema;
  readonly parentType: GraphQLObjectType | GraphQLInterfaceType;
  /** The join field. */
  readonly field: Field;
  /** The parsed join string. */
  readonly node: FieldNode;
  readonly requestVariables: ReadonlyMap<string, GraphQLInputType>;
  /** The transform's rules, which take what graphql-join 0.3 took. */
  readonly lenient?: boolean;
  /** Which of the config's joins this is. */
  readonly index: number;
  /** Points into the join string. */
  readonly reporter: Reporter;
  /** Points into the `typeDefs` that declare the field. */
  readonly declaration: Reporter;
}

export function directiveOf({ node }: RuleContext, name: string): DirectiveNode | undefined {
  return node.directives?.find((directive) => directive.name.value === name);
}

export function kindOf(context: RuleContext): JoinKind {
  if (directiveOf(context, 'unbatched')) return 'unbatched';
  return directiveOf(context, 'positional') ? 'positional' : 'keyed';
}

export function addDirective({ node, index }: RuleContext, directive: string): Fix {
  const end = node.selectionSet?.loc?.startToken.prev;
  // Before the selection, unless a comment there would swallow it.
  const fix =
    end?.kind === TokenKind.COMMENT
      ? insertAt(spanOf(node.selectionSet ?? node).start, `${directive} `, `Add ${directive}`)
      : insertAt(end?.end ?? spanOf(node).end, ` ${directive}`, `Add ${directive}`);
  return { ...fix, location: { in: 'join', index } };
}
