import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { provenanceFormatOf } from '../../report/provenance/file.js';
import { provenanceEndOf } from '../../report/provenance/parts.js';
import type { MapSummary } from './options.js';
import { failToWrite } from './output.js';

const draftOf = (path: string): string => `${path}.partial`;

/** Writes the provenance of each chunk to `PATH.partial`, and moves that to its place when the table is whole. */
export class ProvenanceFile {
  readonly #path: string;
  readonly #file: FileHandle;

  private constructor(path: string, file: FileHandle) {
    this.#path = path;
    this.#file = file;
  }

  static async open(path: string): Promise<ProvenanceFile> {
    return new ProvenanceFile(path, await open(draftOf(path), 'w').catch((error) => failToWrite(path, error)));
  }

  async add(text = ''): Promise<void> {
    await this.#file.writeFile(text).catch((error) => failToWrite(this.#path, error));
  }

  async finish(summary: MapSummary): Promise<void> {
    await this.add(provenanceEndOf(summary, provenanceFormatOf(this.#path)));
    try {
      await this.#file.sync();
      await this.#file.close();
      await rename(draftOf(this.#path), this.#path);
    } catch (error) {
      failToWrite(this.#path, error);
    }
  }

  async close(): Promise<void> {
    await this.#file.close();
    await rm(draftOf(this.#path), { force: true });
  }
}
