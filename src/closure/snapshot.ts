import { existsSync, statSync } from 'node:fs';
import type { Database, Transaction } from 'lmdb';
import { InputError, messageOf } from '../util/errors.js';
import { currentDataFile } from './folder.js';
import { countsOf, isVeto, type Meta, openTables, readMeta, type Tables } from './layout/database.js';
import { TermHash } from './layout/hash.js';
import { decodeLinks, keysAt, otherOf, toHalfLink } from './layout/link-block.js';
import { Namespaces } from './layout/namespaces.js';
import {
  bucketOf,
  decodeTerms,
  entryIn,
  findSlot,
  idAt,
  listFreeSlots,
  SLOTS_PER_BUCKET,
  sizesIn,
  slotOf,
  textsIn,
} from './layout/term-block.js';
import type {
  Address,
  AddressRange,
  HalfLink,
  IndexCounts,
  IndexSnapshot,
  SchemaStatement,
  Term,
  TermEntry,
} from './types.js';

/** lmdb takes a transaction here too, though its typings do not say so. */
type FastReader = { getBinaryFast(key: number, options: { transaction: Transaction }): Buffer | undefined };

/** Searching this many is faster than hashing them. */
const FEW_MEMBERS = 16;

/** A `Set` holds 16.7 million values at most, so addresses are spread over several. */
class AddressSet {
  readonly #parts: Set<Address>[] = [];

  constructor(addresses: Address[]) {
    for (const address of addresses) this.add(address);
  }

  /** Adds an address, and returns whether it is new. */
  add(address: Address): boolean {
    this.#parts[address >>> 24] ??= new Set();
    const part = this.#parts[address >>> 24];
    return part.size < part.add(address | 0).size;
  }
}

class Snapshot implements IndexSnapshot {
  readonly summary: Meta;
  readonly counts: IndexCounts;
  readonly vetoes: SchemaStatement[];
  readonly #path: string;
  readonly #tables: Tables;
  readonly #reading: { transaction: Transaction };
  readonly #namespaces: Namespaces;
  readonly #shift: number;
  readonly #hash = new TermHash();
  #isClosed = false;

  constructor(path: string) {
    this.#path = path;
    this.#tables = openTables(path, 'read');
    this.#reading = { transaction: this.#tables.root.useReadTransaction() };
    const meta = readMeta(this.#tables, this.#reading.transaction);
    this.summary = { ...meta, schema: meta.schema.filter((statement) => !isVeto(statement)) };
    this.vetoes = meta.schema.filter(isVeto);
    this.counts = countsOf(this.summary);
    this.#namespaces = new Namespaces(this.summary.namespaces);
    this.#shift = 32 - this.summary.bits;
  }

  diskUse(): { terms: number; links: number; total: number } {
    const bytes = (table: Database): number => {
      const stats = table.getStats() as Record<string, number>;
      return stats.pageSize * (stats.treeBranchPageCount + stats.treeLeafPageCount + stats.overflowPages);
    };
    const [terms, links] = [bytes(this.#tables.terms), bytes(this.#tables.links)];
    return { terms, links, total: statSync(this.#path, { throwIfNoEntry: false })?.size ?? terms + links };
  }

  setIdOf(term: Term): string | undefined {
    const block = this.#hash.loadText(term) && this.#block('terms', this.#hash.high >>> this.#shift);
    const slot = block ? findSlot(block, this.#hash, this.#namespaces) : -1;
    return block && slot >= 0 ? idAt(block, slot) : undefined;
  }

  find(term: Term): TermEntry | undefined {
    if (!this.#hash.loadText(term)) return undefined;
    const bucket = this.#hash.high >>> this.#shift;
    const block = this.#block('terms', bucket);
    const slot = block ? findSlot(block, this.#hash, this.#namespaces) : -1;
    return slot < 0 ? undefined : this.#entry(block, bucket * SLOTS_PER_BUCKET + slot);
  }

  entryAt(address: Address): TermEntry {
    return this.#entry(this.#block('terms', bucketOf(address)), address);
  }

  findSet(id: string): TermEntry | undefined {
    if (!/^[0-9a-f]{16}$/.test(id)) return undefined;
    const bucket = Number.parseInt(id.slice(0, 8), 16) >>> this.#shift;
    return this.#entries(bucket, this.#block('terms', bucket)).find(
      ({ setId, setSize }) => setId === id && setSize > 0,
    );
  }

  linksAt(address: Address): HalfLink[] {
    return this.#keysAt(address).map(toHalfLink);
  }

  membersAt(address: Address): Address[] {
    const members = [address];
    let seen: AddressSet | undefined;
    for (const member of members) {
      for (const key of this.#keysAt(member)) {
        if (members.length > FEW_MEMBERS) seen ??= new AddressSet(members);
        if (seen ? seen.add(otherOf(key)) : !members.includes(otherOf(key))) members.push(otherOf(key));
      }
    }
    return members;
  }

  *scan(start: Address = 0): Iterable<TermEntry & { links: HalfLink[] }> {
    for (let bucket = bucketOf(start); bucket < 2 ** this.summary.bits; bucket++) {
      const entries = this.#entries(bucket, this.#block('terms', bucket));
      const slots = decodeLinks(this.#block('links', bucket));
      for (const { address, term, setId, setSize } of entries) {
        if (address >= start) yield { address, term, setId, setSize, links: slots[slotOf(address)].map(toHalfLink) };
      }
    }
  }

  *scanTerms(start: Address = 0): Iterable<TermEntry> {
    for (let bucket = bucketOf(start); bucket < 2 ** this.summary.bits; bucket++) {
      for (const entry of this.#entries(bucket, this.#block('terms', bucket))) if (entry.address >= start) yield entry;
    }
  }

  ranges(terms: number): AddressRange[] {
    const buckets = 2 ** this.summary.bits;
    const step = Math.max(1, Math.min(buckets, Math.round((buckets * terms) / Math.max(1, this.counts.terms))));
    return Array.from({ length: Math.ceil(buckets / step) }, (_, place) => [
      place * step * SLOTS_PER_BUCKET,
      Math.min(buckets, (place + 1) * step) * SLOTS_PER_BUCKET,
    ]);
  }

  *termsIn([start, end] = this.#whole()): Iterable<Term> {
    for (let bucket = bucketOf(start); bucket < end / SLOTS_PER_BUCKET; bucket++)
      for (const term of textsIn(this.#block('terms', bucket), this.#namespaces)) if (term !== '') yield term;
  }

  *headsIn([start, end] = this.#whole()): Iterable<TermEntry> {
    for (let bucket = bucketOf(start); bucket < end / SLOTS_PER_BUCKET; bucket++) {
      const block = this.#block('terms', bucket);
      const heads: TermEntry[] = [];
      for (const [slot, size] of sizesIn(block).entries())
        if (size > 0) heads.push(this.#entry(block, bucket * SLOTS_PER_BUCKET + slot));
      yield* heads;
    }
  }

  ranks(): (address: Address) => number {
    const starts = new Uint32Array(2 ** this.summary.bits + 1);
    const freeSlots = new Map<number, number[]>();
    for (let bucket = 0; bucket + 1 < starts.length; bucket++) {
      const block = this.#block('terms', bucket);
      const free = block ? listFreeSlots(block) : [];
      if (free.length > 0) freeSlots.set(bucket, free);
      starts[bucket + 1] = starts[bucket] + (block?.[0] ?? 0) - free.length;
    }
    return (address) => {
      const skipped =
        freeSlots.size === 0
          ? 0
          : (freeSlots.get(bucketOf(address))?.filter((slot) => slot < slotOf(address)).length ?? 0);
      return starts[bucketOf(address)] + slotOf(address) - skipped;
    };
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#reading.transaction.done();
    await this.#tables.close();
  }

  #whole(): AddressRange {
    return [0, 2 ** this.summary.bits * SLOTS_PER_BUCKET];
  }

  /** Reads a bucket's block, which is valid only until the next read. */
  #block(table: 'terms' | 'links', bucket: number): Buffer | undefined {
    if (this.#isClosed) throw new Error('the index was closed');
    return (this.#tables[table] as FastReader).getBinaryFast(bucket, this.#reading);
  }

  #keysAt(address: Address): number[] {
    return keysAt(this.#block('links', bucketOf(address)), slotOf(address));
  }

  #entry(block: Buffer | undefined, address: Address): TermEntry {
    return entryIn(block as Buffer, address, this.#namespaces);
  }

  #entries(bucket: number, block: Buffer | undefined): TermEntry[] {
    const { terms, ids, sizes } = decodeTerms(block, this.#namespaces);
    const entries = terms.map((term, slot) => ({
      address: bucket * SLOTS_PER_BUCKET + slot,
      term,
      setId: ids[slot],
      setSize: sizes[slot],
    }));
    return entries.filter(({ term }) => term !== '');
  }
}

/** Opens the index as it is now. Writers do not wait for it, nor it for them. */
export async function openSnapshot(directory: string): Promise<IndexSnapshot> {
  for (;;) {
    const path = currentDataFile(directory);
    try {
      if (!existsSync(path)) throw new Error('it is missing');
      return new Snapshot(path);
    } catch (error) {
      // A rebuild may have replaced the file between reading its name and opening it.
      if (path === currentDataFile(directory))
        throw new InputError(`cannot open the index: ${messageOf(error)}`, { file: path });
    }
  }
}
