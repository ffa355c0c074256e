import { createHash } from 'node:crypto';
import type { AddressRange, IndexSnapshot } from '../../closure/types.js';
import { canonicalChooser } from '../../closure/use/canonical.js';
import type { CuratedSets } from '../../closure/use/curated.js';
import { type Respelled, respelledIn } from '../../closure/use/relatives.js';
import { loadRegistry } from '../../rdf/authorities/load.js';
import type { Registry } from '../../rdf/authorities/registry.js';
import { type ExportForm, ExportWriter } from '../../report/closure/export.js';
import { curatedSetsOf, type PolicyOptions } from '../index-policy.js';
import { listPartOf } from './respelled.js';

export interface RangeOptions extends PolicyOptions, ExportForm {
  prefer?: string[];
}

/** A piece of the work on a range of addresses. All ranges are listed before any is judged. */
export type RangeOrder =
  | { step: 'list'; range: AddressRange }
  /** `respelled` is the JSON of what `relatedIn` gave, in memory that threads share. */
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
  readonly #options: RangeOptions;
  #registry?: Promise<Registry>;
  #curated?: Promise<CuratedSets>;

  constructor(snapshot: IndexSnapshot, options: RangeOptions) {
    this.#snapshot = snapshot;
    this.#options = options;
  }

  /**
   * Listing gives one part for `relatedIn`. Judging gives runs of the export's items, or for SSSOM, JSON
   * arrays of its statements.
   */
  async work(order: RangeOrder): Promise<string[]> {
    const [snapshot, options] = [this.#snapshot, this.#options];
    this.#registry ??= loadRegistry(options.authorities);
    const registry = await this.#registry;
    if (order.step === 'list') return [listPartOf(respelledIn(snapshot, registry, order.range), snapshot)];

    const parse = (bytes: Uint8Array): Respelled[] => JSON.parse(Buffer.from(bytes).toString());
    this.#curated ??= curatedSetsOf(snapshot, options, order.respelled && parse(order.respelled));
    const writer = new ExportWriter(snapshot, options, canonicalChooser(options.prefer, registry));
    const texts: string[] = [];
    for await (const all of (await this.#curated).inRange(order.range)) {
      const sets = all.filter(({ members }) => members.length > 1);
      if (sets.length === 0) continue;
      if (options.format === 'sssom') texts.push(JSON.stringify([...writer.statements(sets)]));
      else texts.push([...writer.items(sets)].join(writer.frame.separator));
    }
    return texts;
  }
}
