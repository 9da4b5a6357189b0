import type { Proposal } from '../../../language-server/src/suggest/proposal.js';

interface JoinOptions {
  readonly typeDefs: string;
  readonly resolvers: Record<string, Record<string, string>>;
}

export function optionsOf(proposals: readonly Proposal[]): JoinOptions {
  const types = byType(proposals);
  const extensions = types.map(([typeName, joins]) => {
    const fields = joins.map(({ fieldName, fieldType }) => `  ${fieldName}: ${fieldType}\n`);
    const keyword = joins[0]?.isFilter ? 'input' : 'type';
    return `extend ${keyword} ${typeName} {\n${fields.join('')}}\n`;
  });
  const resolvers = types.map(([typeName, joins]) => {
    const texts = Object.fromEntries(joins.map(({ fieldName, text }) => [fieldName, text]));
    return [typeName, texts] as const;
  });
  return { typeDefs: extensions.join('\n'), resolvers: Object.fromEntries(resolvers) };
}

export function formatJson(proposals: readonly Proposal[]): string {
  return `${JSON.stringify(optionsOf(proposals), null, 2)}\n`;
}

/** A module of its own, whose two constants are named after the options that they fill. */
export function formatTypeScript(proposals: readonly Proposal[]): string {
  const typeDefs = optionsOf(proposals).typeDefs.replace(/^(?=.)/gm, '  ');
  const resolvers = byType(proposals).map(([typeName, joins]) => {
    const lines = joins.map(({ fieldName, text }) => `    ${fieldName}: \`${text}\`,\n`);
    return `  ${typeName}: {\n${lines.join('')}  },\n`;
  });
  return `export const typeDefs = \`\n${typeDefs}\`;\n\nexport const resolvers = {\n${resolvers.join('')}};\n`;
}

function byType(proposals: readonly Proposal[]): [string, Proposal[]][] {
  const typeNames = [...new Set(proposals.map(({ typeName }) => typeName))].sort();
  return typeNames.map((name) => [name, proposals.filter(({ typeName }) => typeName === name)]);
}
