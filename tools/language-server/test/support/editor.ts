import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll } from '@jest/globals';
import * as lsp from 'vscode-languageserver-protocol/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { cliPath } from '../../../cli/test/support/cli.js';
import { type ProjectFiles, writePackage } from './project.js';

/** An editor that talks to the real server over stdio. It cannot watch files. */
export class Editor {
  connection!: lsp.ProtocolConnection;
  capabilities!: lsp.ServerCapabilities;
  readonly published = new Map<string, lsp.PublishDiagnosticsParams>();
  readonly events = new EventEmitter();
  private tabs: Tab[] = [];

  /** Runs one server for the tests of a file. */
  constructor(client: lsp.ClientCapabilities = {}) {
    let exited: Promise<unknown>;
    beforeAll(async () => {
      const server = spawn(process.execPath, [cliPath(), 'lsp', '--stdio'], {
        stdio: ['pipe', 'pipe', 'inherit'],
      });
      exited = once(server, 'exit');
      this.connection = lsp.createProtocolConnection(server.stdout, server.stdin);
      this.connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
        this.published.set(params.uri, params);
        this.events.emit('published');
      });
      this.connection.onNotification(lsp.LogMessageNotification.type, ({ message }) => {
        this.events.emit('error', new Error(message));
      });
      this.connection.listen();
      const params = { processId: process.pid, rootUri: null, capabilities: client };
      const result = await this.connection.sendRequest(lsp.InitializeRequest.type, params);
      this.capabilities = result.capabilities;
      await this.connection.sendNotification(lsp.InitializedNotification.type, {});
    });
    afterEach(() => Promise.all(this.tabs.splice(0).map((tab) => tab.close())));
    afterAll(async () => {
      await this.connection.sendRequest(lsp.ShutdownRequest.type);
      await this.connection.sendNotification(lsp.ExitNotification.type);
      await exited;
      this.connection.dispose();
    });
  }

  /** Opens a file from disk, or with other text. A `¦` in the text marks the cursor. */
  async open(folder: string, name: string, marked?: string): Promise<Tab> {
    const path = join(folder, name);
    const tab = new Tab(this, folder, path, marked ?? readFileSync(path, 'utf8'));
    this.tabs.push(tab);
    await this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, {
      textDocument: { uri: tab.uri, languageId: 'typescript', version: 0, text: tab.text },
    });
    return tab;
  }

  /** Opens this text as src/app.module.ts of a new package. */
  openModule(marked: string, files?: ProjectFiles): Promise<Tab> {
    const name = 'src/app.module.ts';
    return this.open(writePackage({ [name]: marked.replace('¦', ''), ...files }), name, marked);
  }
}

export class Tab {
  readonly uri: string;
  private document: TextDocument;
  private readonly position: lsp.Position;

  constructor(
    private readonly editor: Editor,
    readonly folder: string,
    readonly path: string,
    marked: string,
  ) {
    this.uri = pathToFileURL(path).href;
    this.document = TextDocument.create(this.uri, 'typescript', 0, marked.replace('¦', ''));
    this.position = this.document.positionAt(marked.indexOf('¦'));
  }

  get text(): string {
    return this.document.getText();
  }

  textIn(range: lsp.Range): string {
    return this.document.getText(range);
  }

  offsetsOf({ start, end }: lsp.Range): number[] {
    return [start, end].map((position) => this.document.offsetAt(position));
  }

  /** The diagnostics for the present text, once they satisfy `ready`. */
  async diagnostics(
    ready: (found: lsp.Diagnostic[]) => boolean = () => true,
  ): Promise<lsp.Diagnostic[]> {
    for (;;) {
      const { version, diagnostics = [] } = this.editor.published.get(this.uri) ?? { version: -1 };
      const isCurrent = version === undefined || version === this.document.version;
      if (isCurrent && ready(diagnostics)) return diagnostics;
      await once(this.editor.events, 'published');
    }
  }

  /** Each diagnostic as `code: the text that it underlines`. With a count, waits for that many. */
  async problems(count?: number): Promise<string[]> {
    const diagnostics = await this.diagnostics(({ length }) => length === (count ?? length));
    return diagnostics.map(({ code, range }) => `${code}: ${this.textIn(range)}`);
  }

  async apply({ range, newText: text }: lsp.TextEdit): Promise<void> {
    const version = this.document.version + 1;
    this.document = TextDocument.update(this.document, [{ range, text }], version);
    await this.editor.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
      textDocument: { uri: this.uri, version },
      contentChanges: [{ range, text }],
    });
  }

  replace(old: string, newText: string): Promise<void> {
    const offset = this.text.indexOf(old);
    if (offset < 0) throw new Error(`The file has no "${old}".`);
    const [start, end] = [offset, offset + old.length].map((at) => this.document.positionAt(at));
    return this.apply({ range: { start, end }, newText });
  }

  /** Changes another file of the project on disk, and tells the server nothing. */
  writeBeside(name: string, content: string): void {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), content);
  }

  close(): Promise<void> {
    const params = { textDocument: { uri: this.uri } };
    return this.editor.connection.sendNotification(
      lsp.DidCloseTextDocumentNotification.type,
      params,
    );
  }

  /** In the order that they are shown. */
  async completions(): Promise<lsp.CompletionItem[]> {
    const items = await this.ask<lsp.CompletionItem[]>('completion');
    return items.sort((a, b) => a.sortText!.localeCompare(b.sortText!));
  }

  async complete(label: string): Promise<void> {
    const { textEdit } = (await this.completions()).find((item) => item.label === label) ?? {};
    if (!lsp.TextEdit.is(textEdit)) throw new Error(`"${label}" is not offered.`);
    await this.apply(textEdit);
  }

  async hover(): Promise<string | undefined> {
    return (await this.ask<{ contents: lsp.MarkupContent } | null>('hover'))?.contents.value;
  }

  async definition(): Promise<string | undefined> {
    const location = await this.ask<lsp.Location | null>('definition');
    return location ? this.show(location) : undefined;
  }

  async references(includeDeclaration = true): Promise<string[]> {
    const context = { includeDeclaration };
    const locations = await this.ask<lsp.Location[]>('references', { context });
    return locations.map((location) => this.show(location));
  }

  prepareRename(): Promise<lsp.Range | null> {
    return this.ask('prepareRename');
  }

  /** The new text of each file that changes, by name. */
  async rename(newName: string): Promise<Record<string, string>> {
    const { changes = {} } = await this.ask<lsp.WorkspaceEdit>('rename', { newName });
    return Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => {
        const { name, text } = this.fileAt(uri);
        return [name, TextDocument.applyEdits(TextDocument.create(uri, '', 0, text), edits)];
      }),
    );
  }

  quickFixes(): Promise<lsp.CodeAction[]> {
    return this.ask('codeAction');
  }

  async fix(title: string): Promise<void> {
    const actions = await this.quickFixes();
    const edits = actions.find((action) => action.title === title)?.edit?.changes?.[this.uri];
    if (!edits) throw new Error(`No "${title}" among: ${actions.map((each) => each.title)}`);
    for (const edit of edits) await this.apply(edit);
  }

  inlayHints(): Promise<lsp.InlayHint[]> {
    return this.ask('inlayHint');
  }

  /** Each token as `text:type`. */
  async tokens(): Promise<string[]> {
    const { data } = await this.ask<lsp.SemanticTokens>('semanticTokens/full');
    const { tokenTypes } = this.editor.capabilities.semanticTokensProvider!.legend;
    const tokens: string[] = [];
    for (let index = 0, line = 0, character = 0; index < data.length; index += 5) {
      const [lineStep, step, length, type] = data.slice(index);
      [line, character] = [line + lineStep, lineStep ? step : character + step];
      const range = lsp.Range.create(line, character, line, character + length);
      tokens.push(`${this.textIn(range)}:${tokenTypes[type]}`);
    }
    return tokens;
  }

  /** As `file name: the line`, with the range in «marks». */
  private show({ uri, range: { start, end } }: lsp.Location): string {
    const { name, text } = this.fileAt(uri);
    const line = text.split('\n')[start.line];
    const [before, after] = [line.slice(0, start.character), line.slice(end.character)];
    return `${name}: ${`${before}«${line.slice(start.character, end.character)}»${after}`.trim()}`;
  }

  private fileAt(uri: string): { name: string; text: string } {
    const path = fileURLToPath(uri);
    const text = path === this.path ? this.text : readFileSync(path, 'utf8');
    return { name: path.slice(this.folder.length + 1), text };
  }

  private ask<Result>(method: string, params?: object): Promise<Result> {
    return this.editor.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri },
      position: this.position,
      range: lsp.Range.create(0, 0, this.document.lineCount, 0),
      context: { diagnostics: [] },
      ...params,
    });
  }
}
