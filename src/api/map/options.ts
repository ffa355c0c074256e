import type { Writable } from 'node:stream';
import type { SourceReport } from '../../resolve/types.js';
import type { RunOptions, SourceOptions } from '../run/options.js';
import type { MapStatus } from './cells.js';

export interface MapOptions
  extends SourceOptions,
    Pick<RunOptions, 'from' | 'policy' | 'rules' | 'decisions' | 'maxIris' | 'deadline'> {
  /** The authorities to add columns for, each as `[NAME=]AUTHORITY`. Example: `['wd', 'author=viaf']`. */
  to: string[];
  /** A file, which appears only when it is finished, or a stream, which is left open. */
  output: string | Writable;
  /** The heading of the column of identifiers, or its number from 1. By default it is found from the content. */
  column?: string;
  /** The sheet of a workbook. Default: the first visible one that has cells. */
  sheet?: string;
  /** Writes bare identifiers in place of IRIs. Default: false. */
  ids?: boolean;
  /** A `.trig` or `.nq` file for the named graphs of every search. It appears only when it is finished. */
  provenance?: string;
  /** Goes on from an earlier call with the same output file, and asks again where that was incomplete. */
  resume?: boolean;
  /** The rows that are resolved together. Default: 1,000. */
  chunkSize?: number;
  /**
   * The threads that resolve chunks, where the sources are files and indexes. With 1, none is started. Default: up to
   * one for each core, and 1 in a call from a worker thread.
   */
  threads?: number;
  /** Aborting rejects the call. No output file is written, and the finished chunks are kept for `resume`. */
  signal?: AbortSignal;
  onProgress?: (progress: MapProgress) => void;
}

export interface MapProgress {
  /** The rows that are done. */
  rows: number;
  /** Those of them that an earlier call had done. */
  resumed: number;
  total: number;
}

export interface MapSummary {
  /** False if a source was cut or unreachable, or a limit stopped the search, for any row. */
  complete: boolean;
  incompleteBecause: string[];
  /** The number of rows of data. */
  rows: number;
  /** For each added column, by its name, the number of rows with each status. */
  counts: Record<string, Record<MapStatus, number>>;
  sources: SourceReport[];
  /** What the search came close to finding, and how to find it. */
  hints: string[];
}
