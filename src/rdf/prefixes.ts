import { NAMESPACES } from './vocabulary.js';

/** Prefixes that need no declaration. `doi` and `geo` are left out: they are URI schemes. */
export const PREFIXES: Record<string, string> = {
  ...NAMESPACES,
  aat: 'http://vocab.getty.edu/aat/',
  bnf: 'http://data.bnf.fr/ark:/12148/',
  dbc: 'http://dbpedia.org/resource/Category:',
  dbo: 'http://dbpedia.org/ontology/',
  dbp: 'http://dbpedia.org/property/',
  dbpedia: 'http://dbpedia.org/resource/',
  dbr: 'http://dbpedia.org/resource/',
  dc: 'http://purl.org/dc/elements/1.1/',
  dct: NAMESPACES.dcterms,
  foaf: 'http://xmlns.com/foaf/0.1/',
  freebase: 'http://rdf.freebase.com/ns/',
  geonames: 'http://sws.geonames.org/',
  gn: 'http://www.geonames.org/ontology#',
  gnd: 'https://d-nb.info/gnd/',
  idref: 'http://www.idref.fr/',
  isni: 'https://isni.org/isni/',
  lcnaf: 'http://id.loc.gov/authorities/names/',
  lcsh: 'http://id.loc.gov/authorities/subjects/',
  mesh: 'http://id.nlm.nih.gov/mesh/',
  obo: 'http://purl.obolibrary.org/obo/',
  orcid: 'https://orcid.org/',
  ror: 'https://ror.org/',
  schema: 'http://schema.org/',
  semapv: 'https://w3id.org/semapv/vocab/',
  sssom: 'https://w3id.org/sssom/',
  tgn: 'http://vocab.getty.edu/tgn/',
  ulan: 'http://vocab.getty.edu/ulan/',
  uniprot: 'http://purl.uniprot.org/uniprot/',
  viaf: 'http://viaf.org/viaf/',
  wd: 'http://www.wikidata.org/entity/',
  wdt: 'http://www.wikidata.org/prop/direct/',
  wikidata: 'http://www.wikidata.org/entity/',
  yago: 'http://yago-knowledge.org/resource/',
};

const OBO_PREFIXES = new Map(
  `BFO BTO CHEBI CL DOID ECO EMAPA ENVO FBbt FMA FOODON GO HP IAO MA MAXO MONDO MP NCBITaxon NCIT OBA OBI PATO PO PR RO
   SO SYMP UBERON UO VO WBbt XAO ZFA ZP`
    .split(/\s+/)
    .map((prefix) => [prefix.toLowerCase(), prefix]),
);

/** These name a thing by its number followed by a fixed ending. */
const ENDINGS: Record<string, string> = { geonames: '/', idref: '/id' };

/**
 * The IRI that `dbr:Paris` or `GO:0008150` stands for, or `undefined` if the prefix is not a well-known one. The
 * local name is not checked.
 */
export function expandCurie(text: string): string | undefined {
  const [, written, local] = /^([A-Za-z][\w.-]*):(?!\/\/)(.+)$/s.exec(text) ?? [];
  if (written === undefined) return undefined;
  const prefix = written.toLowerCase();
  const ontology = OBO_PREFIXES.get(prefix);
  if (ontology) return /^\w+$/.test(local) ? `${PREFIXES.obo}${ontology}_${local}` : undefined;
  if (!Object.hasOwn(PREFIXES, prefix)) return undefined;
  const ending = /^\d+X?$/.test(local) ? (ENDINGS[prefix] ?? '') : '';
  // Turtle and SPARQL put a backslash before punctuation in a local name.
  return PREFIXES[prefix] + local.replace(/\\([_~.!$&'()*+,;=/?#@%-])/g, '$1') + ending;
}
