import { memoize1 } from '@graphql-tools/utils';
import { getNamedType, valueFromASTUntyped, type DirectiveNode } from 'graphql';
import type { Field } from '../../language/value-path.js';
import type { CacheHint } from './cache-policy.js';

type Annotated = { readonly directives?: readonly DirectiveNode[] } | null | undefined;

/** What `@cacheControl` says of a direct call to a field: its own hint, or else its type's. */
export const staticHintOf = memoize1((field: Field): CacheHint | null => {
  const type = getNamedType(field.type);
  const nodes: Annotated[] = [field.astNode, type.astNode, ...type.extensionASTNodes];
  const written = nodes
    .flatMap((node) => node?.directives ?? [])
    .filter(({ name }) => name.value === 'cacheControl')
    .flatMap((directive) => directive.arguments ?? []);
  const [maxAge, scope] = ['maxAge', 'scope'].map((argument): unknown => {
    const node = written.find(({ name }) => name.value === argument);
    return node && valueFromASTUntyped(node.value);
  });
  if (typeof maxAge !== 'number' && scope !== 'PRIVATE') return null;
  return {
    maxAge: typeof maxAge === 'number' ? maxAge : undefined,
    scope: scope === 'PRIVATE' ? scope : undefined,
  };
});
