import { type Cell, markdownTable, mebibytes } from '../support/markdown.js';
import type { Counts } from './processes.js';

export interface Row {
  name: string;
  measured: string;
  beside?: string;
  ratio?: string;
  target?: string;
  isMet?: boolean;
}

export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function describeRun({ seconds, peakMemoryBytes }: { seconds: number; peakMemoryBytes?: number }): string {
  return `${seconds.toFixed(2)} s${peakMemoryBytes ? `, ${mebibytes(peakMemoryBytes)} MiB` : ''}`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(2)} ×`;
}

/** A row that is met if each expected figure is exactly what the index has. */
export function agreement(name: string, actual: Counts, expected: Partial<Counts>, beside: string): Row {
  const keys = Object.keys(expected) as (keyof Counts)[];
  const describe = (key: keyof Counts): string =>
    `${key} ${count(actual[key])}${actual[key] === expected[key] ? '' : ` (expected ${expected[key]})`}`;
  const isMet = keys.every((key) => actual[key] === expected[key]);
  return { name, measured: keys.map(describe).join(', '), beside, target: 'the same', isMet };
}

export function tableOf(rows: Row[]): string {
  const cells = ({ name, measured, beside, ratio, target, isMet }: Row): Cell[] => {
    const verdict = isMet ? 'met' : 'missed';
    return [name, measured, beside, ratio, target, isMet === undefined ? undefined : verdict];
  };
  return markdownTable(['Case', 'samelive', 'Beside', 'Ratio', 'Target', 'Result'], rows.map(cells));
}
