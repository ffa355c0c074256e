import type { IndexCounts } from './types.js';

export interface IndexProgress {
  /** What is being done, for people. */
  step: string;
  /** `owl:sameAs` statements read so far. */
  statements: number;
  /** How much of the step is done, from 0 to 1, where that is known. */
  share?: number;
}

export interface IndexOptions {
  /** The most memory to use, in MiB, and at least 256. Default: half of the machine's. */
  memory?: number;
  /** Stops at the first bad line, rather than repairing it or setting it aside. Default: false. */
  strict?: boolean;
  /** Aborting leaves the index as it was. */
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
  onProgress?: (progress: IndexProgress) => void;
}

/** What a write did, and the index afterwards. */
export interface IndexChange extends IndexCounts {
  /** `owl:sameAs` statements in the files. */
  read: number;
  /** Bad lines that were set aside, and those that were repaired. */
  skipped: number;
  repaired: number;
  /** For a removal, the statements of the files that the index did not have. */
  absent?: number;
}
