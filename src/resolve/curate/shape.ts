import { isBlank, isLiteral } from '../../rdf/terms.js';
import { EXACT_MATCH, SAME_AS } from '../../rdf/vocabulary.js';
import type { Statement } from '../../sources/types.js';
import type { Plan } from '../lookup/plan.js';
import { type Name, readName } from '../lookup/spellings.js';
import { localNameOf, wordsIn } from './graph/communities.js';
import { namespaceAuthorityOf } from './graph/namespace.js';
import { unitNameOf } from './graph/units.js';
import { mayBePlaceholder } from './placeholders.js';

/** Larger sets seldom have one shape. */
export const MAX_SHAPE_LINKS = 12;

/** All that the judging of a set without content can see. Sets with one key are parted in the same places. */
export interface Shape {
  key: string;
  links: Statement[];
  /** In the order in which the links name them, unless one was put first. */
  iris: string[];
  /** What the registry makes of each. */
  spellings: Name[];
}

/** The place of a text in a list, to which it is added if it is new. */
function placeIn(texts: string[], text: string): number {
  const place = texts.indexOf(text);
  return place < 0 ? texts.push(text) - 1 : place;
}

/**
 * The shape of a set is its links, the order of its names, and which of those share an authority, a last part or a
 * word. It has none if its verdict may rest on more: on a veto, a string, a blank node, two spellings or a faulty IRI.
 * `first` is a member to put before the others.
 */
export function shapeOf(links: Statement[], plan: Plan, first?: string): Shape | undefined {
  if (links.length > MAX_SHAPE_LINKS) return undefined;
  const iris = first === undefined ? [] : [first];
  const parts: number[] = [links.length];
  for (const [subject, predicate, object] of links) {
    if (predicate !== SAME_AS && predicate !== EXACT_MATCH) return undefined;
    parts.push(placeIn(iris, subject), Number(predicate === SAME_AS), placeIn(iris, object));
  }
  const spellings: Name[] = [];
  const names: string[] = [];
  const texts: string[] = [];
  for (const iri of iris) {
    if (isLiteral(iri) || isBlank(iri) || mayBePlaceholder(iri)) return undefined;
    const spelling = readName(iri, plan);
    const name = unitNameOf(spelling);
    if (spelling.junk || names.includes(name)) return undefined;
    for (const earlier of names) parts.push(Number(earlier < name));
    names.push(name);
    spellings.push(spelling);
    const local = localNameOf(name);
    const words = wordsIn(local);
    parts.push(
      placeIn(texts, spelling.authority ?? namespaceAuthorityOf(name)),
      placeIn(texts, local),
      words?.size ?? 0,
    );
    if (words) for (const word of words.keys()) parts.push(placeIn(texts, word));
  }
  return { key: String.fromCharCode(...parts), links, iris, spellings };
}
