import { authorityOf, isHttp, numberStartIn } from '../../rdf/iri.js';
import { VOCABULARIES } from '../../rdf/prefixes.js';
import { stringTerm } from '../../rdf/syntax.js';
import { owl, rdf } from '../../rdf/vocabulary.js';
import { OWN_STEP } from '../graph/link-graph.js';
import { valueFacts } from './facts.js';
import type { Workspace } from './workspace.js';

const NAMESPACES = new Set([...Object.values(VOCABULARIES), owl('Thing'), owl('Nothing'), rdf('nil')]);
/** What is left when a template is filled with an empty identifier. */
const EMPTY_ID =
  /(?:[#=]|[^:]\/\/|\/(?:resources?|entity|entities|ids?|page|wiki|data|items?|concepts?|things?|uri|ns)\/)$/i;
const NULL_ID = /[/#:=](?:null|none|nil|undefined|unknown|nan|n%2Fa)\/?$/i;
/** A site's root or a folder: perhaps a namespace, perhaps a home page. */
const FOLDER = /^https?:\/\/[^/]+(?:\/|\/(?:.*\/)?[^/\d]+\/)?$/i;

function isEmpty(iri: string): boolean {
  return NAMESPACES.has(iri) || (isHttp(iri) && EMPTY_ID.test(iri));
}

export function mayBePlaceholder(iri: string): boolean {
  return numberStartIn(iri) < 0 && (isEmpty(iri) || NULL_ID.test(iri) || FOLDER.test(iri));
}

/** The facts of `sl:junk`: IRIs of a known authority that hold no identifier. */
export function junkFacts({ graph, provenance }: Workspace): string {
  return graph.nodes
    .map(({ junk }, node) => (junk ? `${provenance.term(node)} sl:fault ${stringTerm(junk)} .\n` : ''))
    .join('');
}

/** The facts of `sl:placeholders`: IRIs that look like a missing value, and that say nothing themselves. */
export function placeholderFacts({ graph, provenance }: Workspace): string {
  let turtle = '';
  for (const [node, { iri }] of graph.nodes.entries()) {
    if (!mayBePlaceholder(iri)) continue;
    // The steps between spellings follow the order of the search, and so must not count.
    const spellings = graph.spellingsOf(iri);
    const links = spellings.flatMap((each) => graph.nodes[each].links).filter(({ source }) => source !== OWN_STEP);
    if (links.some(({ from }) => spellings.includes(from))) continue;
    const subjects = [...new Set(links.map(({ from }) => graph.nodes[from].iri))];
    const form = isEmpty(iri) ? 'empty' : NULL_ID.test(iri) ? 'null' : 'folder';
    const values = valueFacts({ subjects: subjects.length, authorities: new Set(subjects.map(authorityOf)).size });
    turtle += `${provenance.term(node)} sl:form "${form}"; ${values} .\n`;
  }
  return turtle;
}
