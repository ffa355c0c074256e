import { RecentCache } from '../../util/recent-cache.js';
import type { Address, IndexSnapshot, Term } from '../types.js';

const CACHED_LINKS = 1_000_000;
const HUB_LINKS = 16;

/** Makes a test of whether the index already holds a statement from the same file. */
export function heldIn(snapshot: IndexSnapshot): (subject: Term, object: Term, source: number) => boolean {
  // A hub's statements are read once, and not once for each of them.
  const cache = new RecentCache<Set<string>>(CACHED_LINKS, ({ size }) => size + 1);
  let last: { subject: Term; stated: Set<string> } | undefined;
  const keyOf = (other: Address, source: number): string => `${other} ${source}`;

  function statedOf(subject: Term): Set<string> {
    const address = snapshot.find(subject)?.address;
    const links = address === undefined ? [] : snapshot.linksAt(address);
    const stated = new Set(
      links.filter(({ isIncoming }) => !isIncoming).map(({ other, source }) => keyOf(other, source)),
    );
    if (links.length >= HUB_LINKS) cache.set(subject, stated);
    return stated;
  }

  return (subject, object, source) => {
    if (last?.subject !== subject) last = { subject, stated: cache.get(subject) ?? statedOf(subject) };
    const other = snapshot.find(object)?.address;
    return other !== undefined && last.stated.has(keyOf(other, source));
  };
}
