import {
  DecorationRangeBehavior,
  Disposable,
  type DocumentSelector,
  Range,
  type TextEditor,
  ThemeColor,
  languages,
  window,
  workspace,
} from 'vscode';
import { type LanguageClient, SemanticTokensRequest } from 'vscode-languageclient/node';

const TYPING_PAUSE_MS = 60;

/** The colours that package.json contributes, with the token types that each one paints. */
const COLOURS = {
  rootField: ['function'],
  name: ['parameter', 'property'],
  parentValue: ['variable'],
  type: ['type'],
  keyword: ['keyword', 'decorator'],
  constant: ['number', 'enumMember'],
  comment: ['comment'],
};

/** Paints the server's semantic tokens over the strings of every visible editor. */
export function highlightJoins(client: LanguageClient, selector: DocumentSelector): Disposable {
  const legend = client.initializeResult?.capabilities.semanticTokensProvider?.legend.tokenTypes;
  const styles = Object.entries(COLOURS).map(([name, tokenTypes]) => ({
    tokenTypes,
    decoration: window.createTextEditorDecorationType({
      color: new ThemeColor(`graphqlJoin.${name}`),
      rangeBehavior: DecorationRangeBehavior.ClosedClosed,
    }),
  }));

  async function paint(editor: TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    if (!languages.match(selector, document)) return;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const answer = await client.sendRequest(SemanticTokensRequest.type, { textDocument });
    if (document.version !== version) return;
    const tokens = decode(answer?.data ?? [], legend ?? []);
    for (const { tokenTypes, decoration } of styles) {
      const ranges = tokens
        .filter(({ type }) => tokenTypes.includes(type))
        .map(({ range }) => range);
      editor.setDecorations(decoration, ranges);
    }
  }

  let timer: NodeJS.Timeout | undefined;
  const schedule = (): void => {
    clearTimeout(timer);
    // While the server restarts, requests fail and the colours stay as they are.
    timer = setTimeout(
      () => void Promise.allSettled(window.visibleTextEditors.map(paint)),
      TYPING_PAUSE_MS,
    );
  };
  schedule();
  return Disposable.from(
    window.onDidChangeVisibleTextEditors(schedule),
    workspace.onDidChangeTextDocument(
      ({ document }) => languages.match(selector, document) && schedule(),
    ),
    // A schema that appears or goes changes the diagnostics, and with them the tokens.
    languages.onDidChangeDiagnostics(schedule),
    ...styles.map(({ decoration }) => decoration),
    new Disposable(() => clearTimeout(timer)),
  );
}

/** The protocol packs a token as five numbers, and its position relative to the one before. */
function decode(data: number[], legend: readonly string[]): { type: string; range: Range }[] {
  const tokens = [];
  let [line, column] = [0, 0];
  for (let index = 0; index < data.length; index += 5) {
    const [lineStep = 0, columnStep = 0, length = 0, type = 0] = data.slice(index, index + 4);
    line += lineStep;
    column = lineStep === 0 ? column + columnStep : columnStep;
    tokens.push({
      type: legend[type] ?? '',
      range: new Range(line, column, line, column + length),
    });
  }
  return tokens;
}
