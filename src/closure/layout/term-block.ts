import type { TermEntry } from '../types.js';
import { ByteReader, ByteWriter } from './bytes.js';
import { TermHash } from './hash.js';
import { type Namespaces, startsWith } from './namespaces.js';

/**
 * The terms whose hashes start alike share a bucket, which is one value in the store. A term's address is its bucket
 * times 256 plus its slot there. A block holds, each for all slots in turn: a byte of the hash; the set's id in 8
 * bytes; the namespace's number, and the length and bytes of the rest; the set's size or 0. Its first byte is the
 * number of slots. A free slot has no namespace and no bytes.
 */
export const SLOTS_PER_BUCKET = 256;
export const MAX_TERMS_IN_BUCKET = 255;
export const ID_BYTES = 8;

export const bucketOf = (address: number): number => address >>> 8;
export const slotOf = (address: number): number => address & 255;

/** A block, decoded. A free slot's term is the empty string. */
export interface TermBucket {
  terms: string[];
  ids: string[];
  sizes: number[];
}

export function writeTermText(
  writer: ByteWriter,
  namespaces: Namespaces,
  bytes: Uint8Array,
  view: DataView,
  start: number,
  end: number,
): void {
  const number = namespaces.match(bytes, view, start, end);
  const rest = start + namespaces.prefixes[number].length;
  writer.varint(number);
  writer.varint(end - rest);
  writer.copy(bytes, rest, end);
}

const reader = new ByteReader(Buffer.alloc(0));

/** The slot of the term that `hash` holds, or -1. It makes no string. */
export function findSlot(block: Buffer, hash: TermHash, { prefixes }: Namespaces): number {
  const count = block[0];
  startTexts(block);
  for (let slot = 0; slot < count; slot++) {
    const number = reader.varint();
    const length = reader.varint();
    if (block[1 + slot] === (hash.low & 255)) {
      const prefix = prefixes[number];
      const fits = prefix.length + length === hash.length && hash.length > 0;
      if (
        fits &&
        startsWith(hash.bytes, prefix.length, block, reader.at, length) &&
        startsWith(hash.bytes, 0, prefix, 0, prefix.length)
      )
        return slot;
    }
    reader.at += length;
  }
  return -1;
}

export function idAt(block: Buffer, slot: number): string {
  const start = 1 + block[0] + slot * ID_BYTES;
  return block.toString('hex', start, start + ID_BYTES);
}

/** Moves the reader past the texts of some slots. */
function skipTexts(slots: number): void {
  for (let slot = 0; slot < slots; slot++) {
    reader.varint();
    const length = reader.varint();
    reader.at += length;
  }
}

function startTexts(block: Buffer): void {
  reader.bytes = block;
  reader.at = 1 + block[0] * (1 + ID_BYTES);
}

function readText({ texts }: Namespaces): string {
  const prefix = texts[reader.varint()];
  const length = reader.varint();
  reader.at += length;
  return prefix + reader.bytes.toString('utf8', reader.at - length, reader.at);
}

/** Decodes one slot alone. */
export function entryIn(block: Buffer, address: number, namespaces: Namespaces): TermEntry {
  const slot = slotOf(address);
  startTexts(block);
  skipTexts(slot);
  const term = readText(namespaces);
  skipTexts(block[0] - slot - 1);
  for (let before = 0; before < slot; before++) reader.varint();
  return { address, term, setId: idAt(block, slot), setSize: reader.varint() };
}

export function textsIn(block: Buffer | undefined, namespaces: Namespaces): string[] {
  const terms: string[] = [];
  if (!block) return terms;
  startTexts(block);
  while (terms.length < block[0]) terms.push(readText(namespaces));
  return terms;
}

export function sizesIn(block: Buffer | undefined): number[] {
  const sizes: number[] = [];
  if (!block) return sizes;
  startTexts(block);
  skipTexts(block[0]);
  while (sizes.length < block[0]) sizes.push(reader.varint());
  return sizes;
}

export function decodeTerms(block: Buffer | undefined, namespaces: Namespaces): TermBucket {
  const terms = textsIn(block, namespaces);
  return { terms, ids: terms.map((_, slot) => idAt(block as Buffer, slot)), sizes: sizesIn(block) };
}

const hash = new TermHash();
const hashView = new DataView(hash.words.buffer);
const [head, text] = [new ByteWriter(), new ByteWriter()];

/** Encodes a block. The result is valid until the next call. */
export function encodeTerms({ terms, ids, sizes }: TermBucket, namespaces: Namespaces): Buffer {
  head.length = 0;
  text.length = 0;
  head.byte(terms.length);
  for (const term of terms) {
    hash.loadText(term);
    head.byte(hash.low & 255);
    writeTermText(text, namespaces, hash.bytes, hashView, 0, hash.length);
  }
  head.copy(Buffer.from(ids.join(''), 'hex'), 0, ids.length * ID_BYTES);
  head.copy(text.bytes, 0, text.length);
  for (const size of sizes) head.varint(size);
  return head.written;
}

export function listFreeSlots(block: Buffer): number[] {
  const cursor = new ByteReader(block, 1 + block[0] * (1 + ID_BYTES));
  const free: number[] = [];
  for (let slot = 0; slot < block[0]; slot++) {
    const [number, length] = [cursor.varint(), cursor.varint()];
    if (number === 0 && length === 0) free.push(slot);
    cursor.at += length;
  }
  return free;
}
