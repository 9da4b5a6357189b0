import {
  type ClientCapabilities,
  CodeActionKind,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { completion } from '../features/completion.js';
import { definition } from '../features/definition.js';
import type { FileView } from '../features/file-view.js';
import { findReferences } from '../features/find-references.js';
import { hover } from '../features/hover.js';
import { inlayHints } from '../features/inlay-hints.js';
import { quickFixes } from '../features/quick-fixes.js';
import { prepareRename, rename } from '../features/rename.js';
import { TOKEN_TYPES, semanticTokens } from '../features/semantic-tokens.js';
import { OpenFiles } from './open-files.js';
import { poll } from './poll.js';
import { Publisher } from './publisher.js';

const INPUTS_POLL_MS = 300;
const PROJECT_POLL_MS = 1500;

const capabilities: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: ['$', '@', '(', '{', ':', '.', '`', "'", '"'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  inlayHintProvider: true,
  semanticTokensProvider: {
    legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [] },
    full: true,
  },
};

export function serve(connection: Connection): void {
  connection.onInitialize((params) => {
    const openFiles = new OpenFiles(foldersOf(params));
    keepUpToDate(connection, openFiles, params.capabilities);
    answerRequests(connection, openFiles, params.capabilities);
    return { capabilities, serverInfo: { name: 'graphql-join' } };
  });
  connection.listen();
}

function foldersOf({ workspaceFolders, rootUri }: InitializeParams): string[] {
  return workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
}

function keepUpToDate(
  connection: Connection,
  openFiles: OpenFiles,
  client: ClientCapabilities,
): void {
  const publisher = new Publisher(connection, openFiles);
  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    openFiles.update(document.uri, document.version, document.getText());
    publisher.schedule();
  });
  documents.onDidClose(({ document }) => {
    openFiles.close(document.uri);
    publisher.schedule();
  });
  documents.listen(connection);

  const afterDiskCheck = (changed: boolean): void => {
    if (!openFiles.closeDeleted() && !changed) return;
    publisher.schedule();
    const { inlayHint, semanticTokens: tokens } = connection.languages;
    // A client may decline a refresh, which leaves it no worse off.
    void Promise.allSettled([
      client.workspace?.inlayHint?.refreshSupport && inlayHint.refresh(),
      client.workspace?.semanticTokens?.refreshSupport && tokens.refresh(),
    ]);
  };
  // Polling works with every client, and for a schema that lies outside the folders that it watches.
  const { workspace } = openFiles;
  poll(INPUTS_POLL_MS, () => afterDiskCheck(workspace.refreshInputs()));
  poll(PROJECT_POLL_MS, () => afterDiskCheck(workspace.refreshAll()));
  connection.onDidChangeWatchedFiles(() => afterDiskCheck(workspace.refreshAll()));
}

function answerRequests(
  connection: Connection,
  openFiles: OpenFiles,
  client: ClientCapabilities,
): void {
  const withView =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      answer: (view: FileView, params: Params) => Result,
    ) =>
    (params: Params): Result | null => {
      const view = openFiles.views().get(params.textDocument.uri);
      return view ? answer(view, params) : null;
    };
  const snippets = client.textDocument?.completion?.completionItem?.snippetSupport ?? false;

  connection.onCompletion(
    withView((view, { position }) => completion(view, position, { snippets })),
  );
  connection.onHover(withView((view, { position }) => hover(view, position)));
  connection.onDefinition(withView((view, { position }) => definition(view, position)));
  connection.onReferences(
    withView((view, { position, context }) => findReferences(view, position, context)),
  );
  connection.onPrepareRename(withView((view, { position }) => prepareRename(view, position)));
  connection.onRenameRequest(
    withView((view, { position, newName }) => rename(view, position, newName)),
  );
  connection.onCodeAction(withView((view, { range }) => quickFixes(view, range)));
  connection.languages.inlayHint.on(withView((view, { range }) => inlayHints(view, range)));
  connection.languages.semanticTokens.on(
    (params) => withView(semanticTokens)(params) ?? { data: [] },
  );
}
