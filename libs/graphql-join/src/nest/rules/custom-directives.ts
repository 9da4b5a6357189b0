import type { DirectiveNode } from 'graphql';

/** GraphQL's own, Apollo's cache hints and Federation's: no app enforces these in a resolver. */
const NO_RULE = new Set(
  `deprecated specifiedBy cacheControl key shareable extends external provides requires tag override
  inaccessible interfaceObject link composeDirective cost listSize`.split(/\s+/),
);

interface WithDirectives {
  readonly directives?: readonly DirectiveNode[];
}

interface Element {
  readonly astNode?: WithDirectives | null;
  readonly extensionASTNodes?: readonly WithDirectives[];
}

/** The directives on parts of a schema that may be the app's rules, as `@auth`. */
export function customDirectivesOn(...elements: readonly (Element | undefined)[]): string[] {
  const names = elements
    .flatMap((element) => [element?.astNode, ...(element?.extensionASTNodes ?? [])])
    .flatMap((node) => node?.directives ?? [])
    .map(({ name }) => name.value)
    .filter((name) => !NO_RULE.has(name));
  return [...new Set(names)].map((name) => `@${name}`);
}
