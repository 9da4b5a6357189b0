import type { Span } from '@graphql-join/language';
import type { SourceRange, TextFile } from '../files/text-file.js';

/** The value of a string expression, which knows where in the source each character came from. */
export type MappedText = Literal | Concatenation;

interface Literal {
  readonly text: string;
  /** What stands between the quotes. */
  readonly at: SourceRange;
  /** Empty for a bare name, such as a property key. */
  readonly quote: string;
  /** Where the source is longer than the text that it stands for. */
  readonly escapes: readonly Escape[];
}

interface Escape {
  readonly text: Span;
  readonly source: Span;
}

interface Concatenation {
  readonly text: string;
  readonly at: SourceRange;
  readonly parts: readonly Part[];
  /** The number of parts at all levels. */
  readonly partCount: number;
}

export interface Part {
  /** A plain string stands for text that is written nowhere. */
  readonly value: MappedText | string;
  /** The expression that supplies the value. */
  readonly at: SourceRange;
}

export interface SourceEdit extends SourceRange {
  readonly text: string;
}

const ESCAPE = /\\(?:u\{[\da-fA-F]{1,6}\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|\r\n|[^])|\r\n?/g;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = {
  0: '\0',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

export function literal(at: SourceRange, quote: string, { raw = false } = {}): MappedText {
  const escapes: Escape[] = [];
  let dropped = 0;
  const source = at.file.text.slice(at.start, at.end);
  const text = source.replace(raw ? /\r\n?/g : ESCAPE, (written: string, index: number) => {
    const meant = unescape(written);
    escapes.push({
      text: { start: index - dropped, end: index - dropped + meant.length },
      source: { start: at.start + index, end: at.start + index + written.length },
    });
    dropped += written.length - meant.length;
    return meant;
  });
  return { text, at, quote, escapes };
}

function unescape(written: string): string {
  if (written.startsWith('\r')) return '\n';
  const body = written.slice(1);
  if (/^[\r\n\u2028\u2029]/.test(body)) return '';
  if (body.length === 1) return CONTROL_CHARACTERS[body] ?? body;
  return String.fromCodePoint(Math.min(parseInt(body.replace(/[ux{}]/g, ''), 16), 0x10ffff));
}

export function concatenate(parts: readonly Part[], at: SourceRange): MappedText {
  return {
    text: parts.map(textOf).join(''),
    at,
    parts,
    partCount: parts.reduce((sum, { value }) => sum + 1 + partCountOf(value), 0),
  };
}

export function partCountOf(value: MappedText | string): number {
  return typeof value !== 'string' && 'parts' in value ? value.partCount : 0;
}

function textOf({ value }: Part): string {
  return typeof value === 'string' ? value : value.text;
}

/**
 * Where a span of the text is written. A span that lies within one constant is found in that
 * constant's definition; one that crosses its border takes in the reference to it.
 */
export function locate(mapped: MappedText, span: Span): SourceRange {
  if (!('parts' in mapped)) return locateInLiteral(mapped, span);
  const touched = partsTouching(mapped, span);
  const [first] = touched;
  const last = touched.at(-1);
  if (!first || !last) return mapped.at;
  if (first === last) return locatePart(first);
  const [start, end] = [first, last].map((part) => {
    const range = locatePart(part);
    return contains(part.at, range) ? range : part.at;
  });
  return start && end && start.start <= end.end ? { ...start, end: end.end } : mapped.at;
}

export function locateAll(mapped: MappedText): SourceRange {
  return locate(mapped, { start: 0, end: mapped.text.length });
}

type TouchedPart = Part & { readonly span: Span };

function locatePart({ value, span, at }: TouchedPart): SourceRange {
  return typeof value === 'string' ? at : locate(value, span);
}

/** The parts that a span overlaps, each with its share of the span. An empty span gets one part. */
function partsTouching({ parts }: Concatenation, { start, end }: Span): TouchedPart[] {
  const touched: TouchedPart[] = [];
  let offset = 0;
  for (const part of parts) {
    const { length } = textOf(part);
    const span = { start: Math.max(start - offset, 0), end: Math.min(end - offset, length) };
    if (start === end && span.start <= length) return [{ ...part, span }];
    if (span.start < span.end) touched.push({ ...part, span });
    offset += length;
  }
  return touched;
}

function locateInLiteral({ at, escapes }: Literal, { start, end }: Span): SourceRange {
  const toSource = (offset: number, escape: Escape | undefined): number =>
    Math.min(escape ? escape.source.end + offset - escape.text.end : at.start + offset, at.end);
  const sourceStart = toSource(
    start,
    escapes.findLast(({ text }) => text.end <= start),
  );
  const sourceEnd = toSource(
    end,
    escapes.findLast(({ text }) => text.start < end),
  );
  return { file: at.file, start: sourceStart, end: Math.max(sourceStart, sourceEnd) };
}

/** The offset in the text of a place in the source, if that place is inside one of its literals. */
export function offsetIn(mapped: MappedText, file: TextFile, place: number): number | undefined {
  if ('parts' in mapped) {
    let before = 0;
    for (const part of mapped.parts) {
      const offset = typeof part.value === 'string' ? undefined : offsetIn(part.value, file, place);
      if (offset !== undefined) return before + offset;
      before += textOf(part).length;
    }
    return undefined;
  }
  if (!contains(mapped.at, { file, start: place, end: place })) return undefined;
  const escape = mapped.escapes.findLast(({ source }) => source.start < place);
  if (!escape) return place - mapped.at.start;
  return escape.text.end + Math.max(place - escape.source.end, 0);
}

/** The change to the source that replaces a span of the text, if the span lies in one literal. */
export function editFor(mapped: MappedText, span: Span, text: string): SourceEdit | undefined {
  if (!('parts' in mapped)) {
    return { ...locateInLiteral(mapped, span), text: escapeFor(mapped, text) };
  }
  // Text that is written nowhere needs no deleting.
  const [part, another] = partsTouching(mapped, span).filter(
    ({ value }) => text !== '' || typeof value !== 'string',
  );
  if (!part || another || typeof part.value === 'string') return undefined;
  return editFor(part.value, part.span, text);
}

function escapeFor({ quote, at }: Literal, text: string): string {
  const escaped = text.replace(/\\/g, '\\\\');
  if (quote === '`') {
    const lineEnd = at.file.text.includes('\r\n') ? '\r\n' : '\n';
    return escaped.replace(/`|\$\{/g, '\\$&').replace(/\n/g, lineEnd);
  }
  return quote ? escaped.replaceAll(quote, `\\${quote}`).replace(/\n/g, '\\n') : text;
}

function contains(outer: SourceRange, inner: SourceRange): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}
