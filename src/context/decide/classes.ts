import { compareText } from '../../rdf/iri.js';
import { type Facts, THING } from './facts.js';

/**
 * The class under which each typed term is compared: the most general of its classes that has a direct instance
 * (the paper's DepC). Of several, the first by IRI.
 */
export function selectClasses(facts: Facts): Map<string, string> {
  const direct = facts.directTypes();
  const isSelected = (type: string): boolean =>
    [...facts.ancestors(type)].every((above) => !direct.has(above) || facts.ancestors(above).has(type));
  const selected = new Set([...direct].filter(isSelected));
  const choose = (term: string): string =>
    [...facts.classesOf(term)].filter((type) => selected.has(type)).sort(compareText)[0];
  return new Map([...facts.types.keys()].map((term) => [term, choose(term)]));
}

/** The most specific class of both terms: of several, the deepest and then the first by IRI. */
export function commonClass(facts: Facts, a: string, b: string): string {
  const others = facts.classesOf(b);
  const common = [...facts.classesOf(a)].filter((type) => others.has(type));
  return common.sort((x, y) => facts.ancestors(y).size - facts.ancestors(x).size || compareText(x, y))[0] ?? THING;
}
