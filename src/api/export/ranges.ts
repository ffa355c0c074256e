import { createHash } from 'node:crypto';
import type { AddressRange, IndexSnapshot } from '../../closure/types.js';
import type { CuratedSets } from '../../closure/use/curated.js';
import { type Respelled, respelledIn } from '../../closure/use/relatives.js';
import { loadRegistry } from '../../rdf/authorities/load.js';
import type { Registry } from '../../rdf/authorities/registry.js';
import { curatedSetsOf, type PolicyOptions } from '../index-policy.js';

export type SetRow = [id: string, predicate: string, ...members: string[]];

/** A piece of the work on a range of addresses. All ranges are listed before any is judged. */
export type RangeOrder =
  | { step: 'list'; range: AddressRange }
  /** `respelled` is the JSON of all lists, in memory that threads share. It is left out if they were too long. */
  | { step: 'judge'; range: AddressRange; respelled?: Uint8Array };

/** Tells the snapshots of one index apart. */
export function digestOf({ summary, vetoes }: IndexSnapshot): string {
  return createHash('sha256')
    .update(JSON.stringify([summary, vetoes]))
    .digest('hex');
}

/** Works on the ranges of one snapshot, on any thread. */
export class RangeWorker {
  readonly #snapshot: IndexSnapshot;
  readonly #options: PolicyOptions;
  #registry?: Promise<Registry>;
  #curated?: Promise<CuratedSets>;

  constructor(snapshot: IndexSnapshot, options: PolicyOptions) {
    this.#snapshot = snapshot;
    this.#options = options;
  }

  /** Gives a JSON array: of `Respelled` terms, or with a `SetRow` for each set of two or more. */
  async work(order: RangeOrder): Promise<string> {
    if (order.step === 'list') {
      this.#registry ??= loadRegistry(this.#options.authorities);
      return JSON.stringify(respelledIn(this.#snapshot, await this.#registry, order.range));
    }
    const parse = (bytes: Uint8Array): Respelled[] => JSON.parse(Buffer.from(bytes).toString());
    this.#curated ??= curatedSetsOf(this.#snapshot, this.#options, order.respelled && parse(order.respelled));
    const rows: SetRow[] = [];
    for await (const sets of (await this.#curated).inRange(order.range))
      for (const { id, predicate, members } of sets) if (members.length > 1) rows.push([id, predicate, ...members]);
    return JSON.stringify(rows);
  }
}
