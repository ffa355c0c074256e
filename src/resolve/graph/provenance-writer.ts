import { authorityOf, namespaceOf } from '../../rdf/iri.js';
import { iriTerm, stringTerm } from '../../rdf/syntax.js';
import { PROVENANCE_VERSION } from '../../rdf/vocabulary.js';
import type { CatalogListing } from '../../sources/recording.js';
import type { SourceInfo } from '../../sources/types.js';
import { append, ensure, groupBy, unique } from '../../util/collections.js';
import { version } from '../../util/installation.js';
import { factsOf } from '../content/facts.js';
import type { Resolution } from '../types.js';
import { type Link, type LinkGraph, OWN_STEP, otherEnd } from './link-graph.js';
import type { GraphStore } from './store.js';

export function named(kind: string, name: string): string {
  return `<urn:samelive:${kind}:${encodeURIComponent(name.toWellFormed())}>`;
}

function now(): string {
  return `"${new Date().toISOString()}"^^xsd:dateTime`;
}

function describeSource({ url, title, kind = 'sparql' }: Partial<SourceInfo> & { url: string }): string {
  const access = kind === 'sparql' ? 'void:sparqlEndpoint' : 'dcat:accessURL';
  const hub = kind === 'documents' ? `; sl:documents ${iriTerm(url)}` : '';
  const titled = title ? `; dcterms:title ${stringTerm(title)}` : '';
  return `${named('source', url)} a void:Dataset; ${access} ${iriTerm(url)}${hub}${titled} .\n`;
}

/** Writes that a run has ended, and how it and its sources fared. */
export function endOfRun(
  store: GraphStore,
  { complete, incompleteBecause, sources }: Pick<Resolution, 'complete' | 'incompleteBecause' | 'sources'>,
): void {
  store.add(
    'sl:run',
    `sl:run sl:formatVersion ${PROVENANCE_VERSION}; prov:endedAtTime ${now()}; sl:complete ${complete} .\n`,
  );
  for (const reason of incompleteBecause) store.add('sl:run', `sl:run sl:incompleteBecause ${stringTerm(reason)} .\n`);
  for (const { url, status, reason, links } of sources) {
    const why = reason ? `; sl:reason ${stringTerm(reason)}` : '';
    const state = `ends:statusIsAvailable ${status !== 'unreachable'}; sl:status "${status}"; sl:links ${links}${why}`;
    store.add('same:N', `${named('source', url)} ${state} .\n`);
  }
}

/** Writes each step of a run into the store's named graphs. */
export class ProvenanceWriter {
  readonly #store: GraphStore;
  readonly #graph: LinkGraph;
  readonly #sources: SourceInfo[];
  readonly #terms: string[] = [];

  constructor(store: GraphStore, graph: LinkGraph, sources: SourceInfo[]) {
    this.#store = store;
    this.#graph = graph;
    this.#sources = sources;
  }

  /** A node as Turtle writes it. */
  term(node: number): string {
    this.#terms[node] ??= iriTerm(this.#graph.nodes[node].iri);
    return this.#terms[node];
  }

  begin(policy: string, catalogs: CatalogListing[]): void {
    this.#store.add(
      'sl:run',
      `sl:run a prov:Activity; sl:formatVersion ${PROVENANCE_VERSION}; sl:policy ${stringTerm(policy)};
        prov:startedAtTime ${now()}; prov:wasAssociatedWith sl:software; prov:used same:N, same:Q0 .
      sl:software a prov:SoftwareAgent; rdfs:label "samelive ${version}" .\n`,
    );
    for (const { location, format, endpoints } of catalogs) {
      const graph = named('catalog', location);
      const about = `a dcat:Catalog; dcterms:source ${stringTerm(location)}; dcterms:format ${stringTerm(format)}`;
      this.#store.add('sl:run', `${graph} ${about} . same:N prov:wasDerivedFrom ${graph} .\n`);
      this.#store.add(graph, endpoints.map(describeSource).join(''));
    }
    this.#store.add('same:N', this.#sources.map(describeSource).join(''));
  }

  /** Puts nodes in `same:Qi`, each with the nodes of the iteration before that led to it. */
  addTargets(iteration: number, nodes: number[]): void {
    let targets = '';
    let parents = '';
    for (const node of nodes) {
      const { iri, links } = this.#graph.nodes[node];
      const about = `same:hasAuthority ${stringTerm(authorityOf(iri))}; same:hasNamespace ${stringTerm(namespaceOf(iri))}`;
      targets += `${this.term(node)} a same:Target; ${about} .\n`;
      const isEarlier = (other: number): boolean => this.#graph.nodes[other].iteration < iteration;
      // A link may lead here from a spelling that is itself new.
      const neighbours = links
        .map((link) => otherEnd(link, node))
        .map((other) => (isEarlier(other) ? other : this.#graph.spellingsOf(this.#graph.nodes[other].iri)[0]));
      const earlier = unique(neighbours).filter(isEarlier);
      if (earlier.length > 0)
        parents += `${this.term(node)} sl:foundFrom ${earlier.map((other) => this.term(other)).join(', ')} .\n`;
    }
    this.#store.defer(`same:Q${iteration}`, targets);
    this.#store.defer('sl:discovery', parents);
    this.#store.defer('sl:run', `same:Q${iteration} same:hasIteration ${iteration} .\n`);
  }

  /** Puts one iteration's links in a graph for each source. */
  addLinks(iteration: number, links: Link[]): void {
    const activity = `<urn:samelive:iteration:${iteration}>`;
    let about = `${activity} a prov:Activity; same:hasIteration ${iteration}; dcterms:isPartOf sl:run;
      prov:used same:Q${iteration - 1}; prov:generated same:Q${iteration}; prov:endedAtTime ${now()} .\n`;
    for (const [source, group] of groupBy(links, (link) => link.source)) {
      const graph = this.graphOf(group[0]);
      this.#store.defer(graph, () => this.#triples(group));
      about += `${graph} a sl:LinkGraph, prov:Entity; same:hasIteration ${iteration}; prov:wasGeneratedBy ${activity};
        void:triples ${group.length}; ${this.#attribution(source)} .\n`;
      if (!group[0].isPinned) about += `${graph} sl:rejectedLinks ${graph.replace(/>$/, ':rejected>')} .\n`;
    }
    for (const link of links.filter(({ wasString, basis }) => wasString || basis)) {
      const remarks = [link.wasString && 'sl:objectWasString true', link.basis && `sl:basis ${stringTerm(link.basis)}`];
      about += `[] a rdf:Statement; rdf:subject ${this.term(link.from)}; rdf:predicate ${iriTerm(link.predicate)};
        rdf:object ${this.term(link.to)}; sl:graph ${this.graphOf(link)}; ${remarks.filter(Boolean).join('; ')} .\n`;
    }
    this.#store.defer('sl:run', about);
  }

  addVetoes(vetoes: Link[]): void {
    for (const [source, group] of groupBy(vetoes, (veto) => veto.source)) {
      const graph = named('vetoes', this.#sources[source].url);
      this.#store.add(graph, this.#triples(group));
      this.#store.add('sl:run', `${graph} a sl:VetoGraph; ${this.#attribution(source)} .\n`);
    }
  }

  /** The named graph that a link was put in. */
  graphOf({ source, iteration }: Link): string {
    return named(`links:${iteration}`, this.#sources[source]?.url ?? 'samelive');
  }

  end(resolution: Resolution): void {
    const { notes, hints = [], sets, rejected, statistics } = resolution;
    const add = (graph: string, lines: string[]): void => this.#store.add(graph, lines.join(''));
    endOfRun(this.#store, resolution);
    add('sl:run', [
      `same:Q-1 void:entities ${statistics.rotten} .\n`,
      ...[...notes, ...hints].map((note) => `sl:run rdfs:comment ${stringTerm(note)} .\n`),
      ...statistics.targets.map((targets, iteration) => `same:Q${iteration} void:entities ${targets} .\n`),
    ]);
    for (const { canonical, seeds, members, confidence = {} } of sets) {
      const set = named('set', canonical);
      add('sl:result', [
        `${set} a sl:IdentitySet; sl:canonical ${iriTerm(canonical)}; sl:seed ${seeds.map(iriTerm).join(', ')};
          sl:member ${members.map(iriTerm).join(', ')} .\n`,
        ...Object.entries(confidence).map(([iri, value]) => `${iriTerm(iri)} sl:confidence ${value.toFixed(3)} .\n`),
      ]);
    }
    add(
      'sl:result',
      rejected.map(
        ({ iri, rule, reason }) =>
          `${iriTerm(iri)} a sl:Rejected; sl:rule ${stringTerm(rule)}; sl:reason ${stringTerm(reason)} .\n`,
      ),
    );
    this.#addRecords();
    this.#addProbabilities();
  }

  #addRecords(): void {
    for (const [node, { key }] of this.#graph.nodes.entries()) {
      const content = this.#graph.contents.get(key);
      if (!content) continue;
      const term = this.term(node);
      if (content.label !== undefined)
        this.#store.add('sl:labels', `${term} rdfs:label ${stringTerm(content.label)} .\n`);
      const facts = factsOf(content).map(
        ([name, values]) => `${named('fact', name)} ${values.map(stringTerm).join(', ')}`,
      );
      if (facts.length > 0) this.#store.add('sl:records', `${term} ${facts.join('; ')} .\n`);
    }
  }

  /** A node's links of one probability share one resource, so that a link costs about one statement. */
  #addProbabilities(): void {
    for (const [node, { links }] of this.#graph.nodes.entries()) {
      const ends = new Map<number, string[]>();
      for (const link of links) {
        const other = otherEnd(link, node);
        if (other > node && link.probability !== undefined) append(ends, link.probability, this.term(other));
      }
      for (const [probability, terms] of ends) {
        const pairs = `sl:linksOf ${this.term(node)}; sl:linksWith ${unique(terms).join(', ')}`;
        this.#store.add('sl:scores', `[] ${pairs}; sl:linkProbability "${probability}"^^xsd:double .\n`);
      }
    }
  }

  #attribution(source: number): string {
    if (source === OWN_STEP) return 'prov:wasAttributedTo sl:software';
    const { url } = this.#sources[source];
    return `prov:wasDerivedFrom ${iriTerm(url)}; same:statementInDataset ${named('source', url)}`;
  }

  /** Writes links as Turtle that names each subject and predicate once, which halves the parser's work. */
  #triples(links: Link[]): string {
    const objects = new Map<string, Map<number, string[]>>();
    for (const { from, predicate, to } of links) {
      const bySubject = ensure(objects, predicate, () => new Map<number, string[]>());
      ensure(bySubject, from, (): string[] => []).push(this.term(to));
    }
    let turtle = '';
    for (const [predicate, bySubject] of objects) {
      const verb = iriTerm(predicate);
      for (const [subject, terms] of bySubject) turtle += `${this.term(subject)} ${verb} ${terms.join(', ')} .\n`;
    }
    return turtle;
  }
}
