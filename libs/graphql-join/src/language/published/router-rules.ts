import { Kind, valueFromASTUntyped, type ConstDirectiveNode } from 'graphql';
import type { Definitions } from './definitions.js';

const RULES = ['inaccessible', 'authenticated', 'requiresScopes', 'policy'];

/** Where a subgraph's SDL leaves it to a Federation router to hide or to guard something. */
export function findRouterRules({ types, schemaNodes }: Definitions): string[] {
  const links = schemaNodes
    .flatMap(({ directives = [] }) => directives)
    .filter(({ name }) => name.value === 'link');
  const isSubgraph =
    links.length > 0 ||
    [...types.values()].some(({ directives }) =>
      directives.some(({ name }) => name.value === 'key'),
    );
  if (!isSubgraph) return [];

  const renamed = new Set(links.flatMap(renamedRules));
  // A directive that is not imported is written with its specification's name before it.
  const isRule = ({ name: { value } }: ConstDirectiveNode): boolean =>
    renamed.has(`@${value}`) || RULES.includes(value.replace(/^\w+__/, ''));
  const rulesOn = (coordinate: string, directives: readonly ConstDirectiveNode[] = []): string[] =>
    directives.filter(isRule).map(({ name }) => `${coordinate} (@${name.value})`);

  return [...types].flatMap(([name, type]) => [
    ...rulesOn(name, type.directives),
    ...[...type.fields, ...type.inputFields, ...type.values].flatMap((node) =>
      rulesOn(`${name}.${node.name.value}`, node.directives),
    ),
  ]);
}

/** The new names in `@link(import: [{ name: "@inaccessible", as: "@private" }])`. */
function renamedRules(link: ConstDirectiveNode): unknown[] {
  const imports = link.arguments?.find(({ name }) => name.value === 'import')?.value;
  return (imports?.kind === Kind.LIST ? imports.values : []).flatMap((entry) => {
    if (entry.kind !== Kind.OBJECT) return [];
    const fields = new Map(
      entry.fields.map(({ name, value }) => [name.value, valueFromASTUntyped(value)]),
    );
    return RULES.some((rule) => fields.get('name') === `@${rule}`) ? [fields.get('as')] : [];
  });
}
