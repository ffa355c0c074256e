import { tsvCell } from '../../util/format.js';
import type { Encoding } from './encoding.js';
import type { ExtendedRow, TableWriter } from './types.js';

export interface TextLayout {
  /** The number of columns before the added ones. */
  width: number;
  delimiter: string;
  encoding: Encoding;
  /** The line end of rows that have none of their own. */
  ending: string;
  /** Whether the rows come from a file with this delimiter, and so are copied as they were written. */
  keepsSource?: boolean;
}

/** A cell in quotes, if it needs them. Spreadsheets part CSV at commas or at semicolons, as their language has it. */
export function quoted(cell: string, delimiter: string): string {
  const isSpecial = delimiter === '\t' ? /^"|[\r\n]/.test(cell) : /[",;\r\n]/.test(cell);
  return isSpecial || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** Writes delimited text. No added cell can be taken for a formula. */
export function textWriter({ width, delimiter, encoding, ending, keepsSource }: TextLayout): TableWriter {
  let { mark } = encoding;
  const written = (cell: string): string => quoted(tsvCell(encoding.fit(cell)), delimiter);
  const lineOf = ({ row: { cells, source }, added }: ExtendedRow): string => {
    const kept = keepsSource ? source : undefined;
    const own = kept?.text ?? cells.map((cell) => quoted(cell, delimiter)).join(delimiter);
    const padding = added.length > 0 ? delimiter.repeat(width - cells.length) : '';
    let line = own + padding;
    for (const cell of added) line += cell === '' ? delimiter : delimiter + written(String(cell));
    return line + (kept?.ending || ending);
  };
  return {
    write(rows) {
      const text = mark + rows.map(lineOf).join('');
      mark = '';
      return encoding.encode(text);
    },
    end: async () => new Uint8Array(),
  };
}
