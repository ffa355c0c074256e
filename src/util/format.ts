// Control characters, and the marks that reorder or break a line.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

/** Text from outside, made safe for a terminal and kept on one line. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n]+/g, ' ').replace(UNPRINTABLE, '\uFFFD');
}

/** An IRI with the characters percent-encoded that `printable` would replace. */
export function encodeUnprintable(iri: string): string {
  return iri.replace(UNPRINTABLE, encodeURIComponent);
}

const MAX_PADDING = 72;

/** Aligned columns. The last is not padded, and a very long cell pushes only its own row out of line. */
export function formatTable(rows: string[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, Math.min(cell.length, MAX_PADDING));
  }
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return cells.map((row) => `${line(row).trimEnd()}\n`).join('');
}

const HARMLESS = /^(?:\w[ -~]*)?$/;
const IRI_OR_CURIE = /(?<![^ <|])[a-z][\w+.-]*:[^ \t\r\n]+/gi;

/** One cell of a TSV file. A leading apostrophe keeps a spreadsheet from running it as a formula. */
export function tsvCell(text: string): string {
  if (HARMLESS.test(text)) return text;
  const cell = printable(text.replace(IRI_OR_CURIE, encodeUnprintable));
  return /^\s*[=+\-@"]/.test(cell) && !/^-?\d+(?:\.\d+)?$/.test(cell) ? `'${cell}` : cell;
}

export function formatTsv(rows: string[][]): string {
  return rows.map((row) => `${row.map(tsvCell).join('\t')}\n`).join('');
}

/** JSON with the characters escaped that `JSON.stringify` leaves for a terminal to act on. */
export function formatJson(value: unknown): string {
  const escaped = (found: string): string => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, undefined, 2).replace(/[\u007F-\u009F\u2028-\u202E\u2066-\u2069]/g, escaped)}\n`;
}

/** `count(1, 'link')` is `1 link`; `count(1200, 'link')` is `1,200 links`. */
export function count(number: number, singular: string, plural = `${singular}s`): string {
  return `${String(number).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${number === 1 ? singular : plural}`;
}
