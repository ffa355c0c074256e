import type { HalfLink } from '../types.js';
import { ByteReader, ByteWriter } from './bytes.js';

/**
 * A link block has the statements of one bucket's terms. For each slot: its length in bytes, then for each statement
 * the other end's address in 4 bytes and a tag, which is twice the source, plus one if the other end is the subject.
 * In memory an address and tag make one number, a key, so that a slot sorts by address.
 */
const TAGS = 2 ** 21;
export const MAX_SOURCES = TAGS / 2;

export const tagOf = (source: number, isIncoming: boolean): number => 2 * source + Number(isIncoming);
export const keyOf = (other: number, tag: number): number => other * TAGS + tag;
export const otherOf = (key: number): number => Math.floor(key / TAGS);

export function toHalfLink(key: number): HalfLink {
  const other = otherOf(key);
  const tag = key - other * TAGS;
  return { other, source: tag >> 1, isIncoming: (tag & 1) === 1 };
}

const entries = new ByteWriter();

export function writeSlot(writer: ByteWriter, keys: ArrayLike<number>, start: number, end: number): void {
  entries.length = 0;
  for (let index = start; index < end; index++) {
    const other = otherOf(keys[index]);
    entries.word(other);
    entries.varint(keys[index] - other * TAGS);
  }
  writer.varint(entries.length);
  writer.copy(entries.bytes, 0, entries.length);
}

function readSlot(reader: ByteReader): number[] {
  const length = reader.varint();
  const end = reader.at + length;
  const keys: number[] = [];
  while (reader.at < end) keys.push(keyOf(reader.word(), reader.varint()));
  return keys;
}

/** The keys of each slot. */
export function decodeLinks(block: Buffer | undefined): number[][] {
  const slots: number[][] = [];
  if (!block) return slots;
  const reader = new ByteReader(block);
  while (reader.at < block.length) slots.push(readSlot(reader));
  return slots;
}

export function keysAt(block: Buffer | undefined, slot: number): number[] {
  if (!block) return [];
  const reader = new ByteReader(block);
  for (let before = 0; before < slot && reader.at < block.length; before++) {
    const length = reader.varint();
    reader.at += length;
  }
  return reader.at < block.length ? readSlot(reader) : [];
}

export function encodeLinks(slots: (number[] | undefined)[]): Buffer {
  const writer = new ByteWriter();
  for (const keys of slots) writeSlot(writer, keys ?? [], 0, keys?.length ?? 0);
  return writer.written;
}
