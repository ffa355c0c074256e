import type { View } from '../../src/page/types.js';
import { labelOf } from '../names.js';
import { isRejected, type Network } from '../network.js';
import { type Disc, layOut, type Point } from './layout.js';

export interface Dot extends Point {
  iri: string;
  label: string;
  caption: string;
  colour: string;
  isMember: boolean;
  isSeed: boolean;
}

/** What the graph draws, in coordinates of its own. */
export interface Scene {
  dots: Dot[];
  discs: (Disc & { colour: string; isMember: boolean })[];
  standing: [number, number][];
  rejected: [number, number][];
  /** The dots to label, while there is room, most telling first. */
  labelled: number[];
}

/** Red is left for rejected links. */
const COLOURS = ['#2f6fd6', '#d98a00', '#12967a', '#9259c9', '#1aa3c4', '#7f9420', '#c763a8', '#96704a'];
export const NEUTRAL = '#7d8796';

export function colourOf(community: number): string {
  return COLOURS[community] ?? NEUTRAL;
}

/** A disc for each community, most linked nodes first. The part of one that a rule cut off gets a disc of its own. */
function groupsOf({ nodes, seeds }: View, degreeOf: (node: number) => number): number[][] {
  const groups = new Map<string, number[]>();
  const seedSet = new Set(seeds.flat());
  const rank = (node: number): number => (seedSet.has(node) ? Number.MAX_SAFE_INTEGER : degreeOf(node));
  for (const node of [...nodes.keys()].sort((a, b) => rank(b) - rank(a))) {
    const key = `${nodes[node].community} ${nodes[node].set}`;
    if (!groups.get(key)?.push(node)) groups.set(key, [node]);
  }
  return [...groups.values()];
}

export function sceneOf({ view, hops }: Network): Scene {
  const { nodes, links } = view;
  const groups = groupsOf(view, (node) => hops[node].length);
  const { points, discs } = layOut(groups, links);
  const seeds = new Set(view.seeds.flat());
  const dots = nodes.map(({ iri, dataset, community, set }, node) => ({
    ...points[node],
    iri,
    label: labelOf(iri),
    caption: dataset,
    colour: colourOf(community),
    isMember: set !== undefined,
    isSeed: seeds.has(node),
  }));
  const pairs = (wanted: boolean): [number, number][] =>
    links.filter((link) => isRejected(link) === wanted).map(([first, second]) => [first, second]);
  const bySize = groups.toSorted((a, b) => b.length - a.length);
  return {
    dots,
    discs: discs.map((disc, place) => {
      const { colour, isMember } = dots[groups[place][0]];
      return { ...disc, colour, isMember };
    }),
    standing: pairs(false),
    rejected: pairs(true),
    labelled: [...new Set([...seeds, ...bySize.map(([hub]) => hub)])],
  };
}

/** The IRIs found so far, each with the one that led to it. No rule has judged them, so they have no colour. */
export function growingScene(found: Map<string, string | undefined>): Scene {
  const places = new Map([...found.keys()].map((iri, place) => [iri, place]));
  const { points } = layOut([[...places.values()]], []);
  const dots = [...found].map(([iri, from], place) => ({
    ...points[place],
    iri,
    label: labelOf(iri),
    caption: '',
    colour: NEUTRAL,
    isMember: true,
    isSeed: from === undefined,
  }));
  const standing = [...found.values()].flatMap((from, place): [number, number][] =>
    from === undefined ? [] : [[places.get(from) ?? place, place]],
  );
  return { dots, discs: [], standing, rejected: [], labelled: dots.length > 0 ? [0] : [] };
}
