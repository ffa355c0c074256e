import { availableParallelism, cpus, totalmem } from 'node:os';

/** `undefined` leaves the cell empty. */
export type Cell = string | number | undefined;

export function markdownTable(header: string[], rows: Cell[][]): string {
  const line = (cells: Cell[]): string => `| ${header.map((_, column) => cells[column] ?? '').join(' | ')} |`;
  return [line(header), `${'|---'.repeat(header.length)}|`, ...rows.map(line)].join('\n');
}

export function mebibytes(bytes: number | undefined): Cell {
  return bytes === undefined ? undefined : Math.round(bytes / 2 ** 20);
}

/** The hardware that the figures were measured on. */
export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Node ${process.versions.node}, ${availableParallelism()} cores (${cpus()[0]?.model.trim()}), ${memory}`;
}
