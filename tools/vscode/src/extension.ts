import type { ExtensionContext } from 'vscode';
import {
  type DynamicFeature,
  LanguageClient,
  RevealOutputChannelOn,
  SemanticTokensRegistrationType,
  type StaticFeature,
  TransportKind,
} from 'vscode-languageclient/node';
import { highlightJoins } from './highlight-joins.js';

const sources = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'].map(
  (language) => ({ language, scheme: 'file' }),
);
// By name, since VS Code knows no GraphQL language without another extension.
const documentSelector = [...sources, { pattern: '**/*.{graphql,graphqls,gql}', scheme: 'file' }];

/**
 * VS Code takes a file's semantic tokens from one provider only, so ours would displace
 * TypeScript's. They are painted as decorations instead.
 */
class ClientWithoutTokenProvider extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = 'registrationType' in feature ? feature.registrationType.method : undefined;
    if (method !== SemanticTokensRegistrationType.method) super.registerFeature(feature);
  }
}

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  client = new ClientWithoutTokenProvider(
    'graphqlJoin',
    'GraphQL Join',
    {
      module: context.asAbsolutePath('dist/cli.mjs'),
      args: ['lsp'],
      transport: TransportKind.stdio,
    },
    { documentSelector, revealOutputChannelOn: RevealOutputChannelOn.Never },
  );
  await client.start();
  context.subscriptions.push(highlightJoins(client, sources));
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
