import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from './errors.js';

const BUFFERED_BYTES = 4 * 2 ** 20;

/** Room for what must not fill memory. The latest bytes wait in a buffer, so a small job never touches the disk. */
export class TemporaryFile {
  readonly #buffer: Buffer;
  #descriptor?: number;
  #written = 0;
  #buffered = 0;

  constructor(bufferedBytes = BUFFERED_BYTES) {
    this.#buffer = Buffer.allocUnsafe(bufferedBytes);
  }

  /** The position of the next text. */
  get length(): number {
    return this.#written + this.#buffered;
  }

  /** Adds a text in UTF-8. */
  append(text: string): void {
    const mostBytes = 3 * text.length;
    if (this.#buffered + mostBytes > this.#buffer.length) {
      this.#write(this.#buffer.subarray(0, this.#buffered));
      this.#buffered = 0;
    }
    if (mostBytes > this.#buffer.length) this.#write(Buffer.from(text));
    else this.#buffered += this.#buffer.write(text, this.#buffered);
  }

  /** Reads within one of the texts that were added. */
  read(position: number, length: number): string {
    const start = position - this.#written;
    if (start >= 0) return this.#buffer.toString('utf8', start, start + length);
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.#descriptor as number, bytes, 0, length, position);
    return bytes.toString();
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #write(bytes: Buffer): void {
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `samelive-${randomUUID()}`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        // The file lives on while it is open, and so is gone however the process ends.
        rmSync(path);
      }
      writeFileSync(this.#descriptor, bytes);
    } catch (error) {
      const problem = `cannot write a temporary file (${messageOf(error)}); set TMPDIR to a folder with room`;
      throw new InputError(problem, { file: tmpdir() });
    }
    this.#written += bytes.length;
  }
}
