// The generated link set. Any link can be computed from its position, so nothing is kept in memory.
import { mix, shuffle } from './names.js';

export const SEED = 1;
export const SAME_AS = 'http://www.w3.org/2002/07/owl#sameAs';

const LARGE_SET_SIZE = 200_000;
/** The small sets repeat this block of 25 links among 20 terms: four pairs, two sets of three and one of six. */
const BLOCK = 'ab cd ef fe gh hg ij jk ki lm ml ln nl op po oq qo or ro os ot pq qp rs st'.split(' ');
const BLOCK_TERMS = 20;
const [SUBJECTS, OBJECTS] = [0, 1].map((end) => Uint8Array.from(BLOCK, (link) => link.charCodeAt(end) - 97));

export class LinkSet {
  /** The ends of the link that `select` was last given. */
  subject = 0;
  object = 0;

  /**
   * @param {number} links
   * @param {number} seed
   */
  constructor(links, seed = SEED) {
    this.links = links;
    this.seed = seed;
    this.bits = Math.ceil(Math.log2(links));
    /** The large set holds the terms below this number. */
    this.largeSetSize = Math.min(LARGE_SET_SIZE, Math.floor(links / 10));
    const blocks = Math.floor((links - 1.25 * this.largeSetSize) / BLOCK.length);
    this.smallSetLinks = blocks * BLOCK.length;
    this.terms = this.largeSetSize + blocks * BLOCK_TERMS;
  }

  /**
   * Sets `subject` and `object`. The links of a set are scattered over all positions.
   * @param {number} position
   */
  select(position) {
    let link = position;
    do link = shuffle(link, this.bits, this.seed);
    while (link >= this.links);
    if (link < this.smallSetLinks) {
      const first = this.largeSetSize + ((link / BLOCK.length) | 0) * BLOCK_TERMS;
      this.subject = first + SUBJECTS[link % BLOCK.length];
      this.object = first + OBJECTS[link % BLOCK.length];
    } else {
      // A random tree, and then further links across it.
      this.subject = 1 + ((link - this.smallSetLinks) % (this.largeSetSize - 1));
      this.object = mix(link + this.seed) % this.subject;
    }
  }
}
