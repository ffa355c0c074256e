import { type Competition, NO_COMPETITION } from './competition.js';
import type { Component, Tie, Unit } from './units.js';

/** What one authority has in a community. */
export interface Presence {
  /** The best standing among its names. */
  standing: number;
  /** Some of its described units. */
  records: Unit[];
}

/** Units that are taken for one thing. Communities only ever join. */
export interface Community {
  /** The index of one of its units. */
  id: number;
  /** Empty once it has moved into another community. */
  units: Unit[];
  authorities: Map<string, Presence>;
  /** The sum of the authorities' standings. */
  mass: number;
  /** The number of its units that are in a triangle. */
  core: number;
  /** Some of its units that have content, the described ones first. */
  records: Unit[];
  /** How often each word occurs in its IRIs. */
  words: Map<string, number> | undefined;
  /** The sum of the squares of those counts. */
  wordSquares: number;
  borders: Map<Community, Border>;
  /** The weight of its ties to other communities, and of those within it. */
  outward: number;
  inward: number;
}

/** All ties between two communities. Its numbers are sums over them. */
export interface Border {
  ties: Tie[];
  weight: number;
  /** The share of the neighbours of a tie's better linked end that the other end has too. */
  common: number;
  /** The ties that are reciprocal or have several sources. */
  repeated: number;
  behind: number;
  ahead: number;
  competitors: number;
  /** The logarithm of the number of aliases that a tie is one of, and the ties that are one of several. */
  aliases: number;
  aliasTies: number;
  /** The authorities that link a name on one side to one on the other. */
  linking: string[];
  /** The priority at which it waits to be crossed. A join ends the wait of the borders that it changes. */
  queuedAt: number | undefined;
}

/** A community is compared by at most this many of its records. */
const MAX_RECORDS = 6;
const MAX_LOCAL_NAME = 200;
const NO_UNITS: Unit[] = [];

function isSeparator(character: string): boolean {
  return character === '/' || character === '#' || character === ':';
}

export function localNameOf(name: string): string {
  let end = name.length;
  while (name[end - 1] === '/' || name[end - 1] === '#') end--;
  let start = end;
  while (start > 0 && end - start < MAX_LOCAL_NAME && !isSeparator(name[start - 1])) start--;
  return name.slice(start, end);
}

/** The words of an IRI's last part, unless that is a number or a code. */
export function wordsIn(local: string): Map<string, number> | undefined {
  if (/\d/.test(local) && /^[A-Za-z]*_?[\dA-Za-z.-]+$/.test(local)) return undefined;
  const plain = local.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
  return new Map(plain.match(/[\p{L}\p{N}]+/gu)?.map((word) => [word, 1]));
}

function communityOf(unit: Unit, standing: number): Community {
  const records = unit.record ? [unit] : NO_UNITS;
  const words = wordsIn(localNameOf(unit.name));
  return {
    id: unit.index,
    units: [unit],
    authorities: new Map<string, Presence>().set(unit.authority, { standing, records }),
    mass: standing,
    core: Number(unit.ties.some(({ triangles }) => triangles > 0)),
    records: unit.content && !unit.record ? [unit] : records,
    words,
    wordSquares: words?.size ?? 0,
    borders: new Map(),
    outward: unit.ties.reduce((sum, { weight }) => sum + weight, 0),
    inward: 0,
  };
}

function borderOf(tie: Tie, { behind, ahead, records, aliases }: Competition): Border {
  const { a, b, weight, triangles } = tie;
  return {
    ties: [tie],
    weight,
    common: triangles && triangles / (Math.max(a.ties.length, b.ties.length) - 1),
    repeated: Number(weight > 1),
    behind,
    ahead,
    competitors: records,
    aliases: aliases && Math.log(aliases),
    aliasTies: Number(aliases > 0),
    linking: a.authority === b.authority ? [a.authority] : [],
    queuedAt: undefined,
  };
}

/** One community for each unit, in their order. */
export function singletonsOf(
  { units, ties }: Component,
  standing: number[],
  competition: (Competition | undefined)[],
): Community[] {
  const communities = units.map((unit) => communityOf(unit, standing[unit.index]));
  for (const tie of ties) {
    const [a, b] = [communities[tie.a.index], communities[tie.b.index]];
    const border = borderOf(tie, competition[tie.index] ?? NO_COMPETITION);
    a.borders.set(b, border);
    b.borders.set(a, border);
  }
  return communities;
}

function someOf(a: Unit[], b: Unit[]): Unit[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const all = a.concat(b);
  return all.length <= MAX_RECORDS
    ? all
    : all.sort((x, y) => Number(!x.record) - Number(!y.record)).slice(0, MAX_RECORDS);
}

function joinBorders(a: Border, b: Border): Border {
  const [large, small] = a.ties.length >= b.ties.length ? [a, b] : [b, a];
  for (const tie of small.ties) large.ties.push(tie);
  large.weight += small.weight;
  large.common += small.common;
  large.repeated += small.repeated;
  large.behind += small.behind;
  large.ahead += small.ahead;
  large.competitors += small.competitors;
  large.aliases += small.aliases;
  large.aliasTies += small.aliasTies;
  for (const authority of small.linking) if (!large.linking.includes(authority)) large.linking.push(authority);
  return large;
}

function takeNames(large: Community, small: Community): void {
  for (const [authority, theirs] of small.authorities) {
    const ours = large.authorities.get(authority);
    large.mass += Math.max(0, theirs.standing - (ours?.standing ?? 0));
    if (ours) {
      ours.standing = Math.max(ours.standing, theirs.standing);
      ours.records = someOf(ours.records, theirs.records);
    } else large.authorities.set(authority, theirs);
  }
  for (const [word, count] of small.words ?? []) {
    large.words ??= new Map();
    const before = large.words.get(word) ?? 0;
    large.words.set(word, before + count);
    large.wordSquares += (before + count) ** 2 - before ** 2;
  }
}

/** Moves the smaller of two neighbours into the larger, so that all joins together cost n log n. Returns both. */
export function join(a: Community, b: Community): [kept: Community, emptied: Community] {
  const isLarger = a.units.length + a.borders.size >= b.units.length + b.borders.size;
  const [large, small] = isLarger ? [a, b] : [b, a];
  const between = large.borders.get(small)?.weight ?? 0;
  for (const unit of small.units) large.units.push(unit);
  small.units = NO_UNITS;
  takeNames(large, small);
  large.core += small.core;
  large.records = someOf(large.records, small.records);
  large.outward += small.outward - 2 * between;
  large.inward += small.inward + between;
  large.borders.delete(small);
  small.borders.delete(large);
  for (const [neighbour, border] of small.borders) {
    const known = large.borders.get(neighbour);
    border.queuedAt = undefined;
    if (known) known.queuedAt = undefined;
    const all = known ? joinBorders(known, border) : border;
    neighbour.borders.delete(small);
    neighbour.borders.set(large, all);
    large.borders.set(neighbour, all);
  }
  return [large, small];
}

/** Calls `visit` for each authority that has names on both sides of a border, and does not link them. */
export function forSharedAuthorities(
  a: Community,
  b: Community,
  { linking }: Border,
  visit: (inA: Presence, inB: Presence, authority: string) => void,
): void {
  const isSmaller = a.authorities.size <= b.authorities.size;
  for (const [authority, here] of (isSmaller ? a : b).authorities) {
    const there = (isSmaller ? b : a).authorities.get(authority);
    if (there && !linking.includes(authority)) visit(isSmaller ? here : there, isSmaller ? there : here, authority);
  }
}

/** Whether an IRI on each side ends in the same name or number. */
export function shareLocalName(a: Community, b: Community): boolean {
  const names = new Set(a.units.map(({ name }) => localNameOf(name)));
  return b.units.some(({ name }) => names.has(localNameOf(name)));
}

/** How alike the words in the IRIs of two communities are, from 0 to 1. */
export function wordLikeness(a: Community, b: Community): number {
  if (!a.words || !b.words) return 0;
  const [few, many] = a.words.size <= b.words.size ? [a.words, b.words] : [b.words, a.words];
  let product = 0;
  for (const [word, count] of few) product += count * (many.get(word) ?? 0);
  return product && product / Math.sqrt(a.wordSquares * b.wordSquares);
}
