import { join } from 'node:path';
import type { CommandRun } from '../support/command.js';
import { buildStreamed, succeeded } from './processes.js';
import { count } from './report.js';

export const MEMORY_CAP_MEBIBYTES = 2048;

export interface BuiltIndex {
  path: string;
  links: number;
  run: CommandRun;
}

/** What the cases of one run share. */
export class Workspace {
  readonly #built = new Map<number, BuiltIndex>();

  constructor(
    readonly shared: string,
    readonly folder: string,
    /** The size of the smaller link set. */
    readonly links: number,
  ) {}

  small(): Promise<BuiltIndex> {
    return this.#streamed(this.links);
  }

  large(): Promise<BuiltIndex> {
    return this.#streamed(10 * this.links);
  }

  async #streamed(links: number): Promise<BuiltIndex> {
    const known = this.#built.get(links);
    if (known) return known;
    console.error(`Streaming ${count(links)} links…`);
    const path = join(this.folder, `streamed-${links}`);
    const built = { path, links, run: await succeeded(buildStreamed(path, links, MEMORY_CAP_MEBIBYTES)) };
    this.#built.set(links, built);
    return built;
  }
}
