import { unique } from '../collections.js';
import type { Curator } from '../curate/curator.js';
import type { Seed } from '../input/seeds.js';
import { compareText, isHttp, isIri } from '../rdf/iri.js';
import { otherSpellings } from '../rdf/spelling.js';
import { sl } from '../rdf/vocabulary.js';
import { count } from '../report/text.js';
import type { Crawler, Finding } from './crawler.js';
import type { Journal } from './journal.js';
import { type Link, type LinkGraph, OWN_STEP } from './link-graph.js';
import type { Plan } from './plan.js';

/** Oxigraph holds a run in 4 GB of WebAssembly memory, and cannot recover from running out. */
export const MAX_LINKS = 2_000_000;
export const SPELLED_AS = sl('spelledAs');

export interface SearchParts {
  graph: LinkGraph;
  journal: Journal;
  crawler: Crawler;
  curator: Curator;
  plan: Plan;
  maxIris: number;
}

function compareFindings(a: Finding, b: Finding): number {
  return (
    a.source - b.source ||
    compareText(a.subject, b.subject) ||
    compareText(a.object, b.object) ||
    compareText(a.predicate, b.predicate) ||
    Number(a.wasString) - Number(b.wasString)
  );
}

/** The paper's iteration: ask about the targets of `same:Qi`, put what is new in the next, apply the rules, repeat. */
export class Search {
  /** The limits that stopped the search. */
  readonly limits = new Set<string>();
  readonly notes: string[] = [];
  readonly #parts: SearchParts;
  readonly #known = new Set<string>();
  #unvisited: number[] = [];
  #vetoes: Finding[] = [];

  constructor(parts: SearchParts) {
    this.#parts = parts;
  }

  async run(seeds: Seed[]): Promise<void> {
    const { graph, crawler, curator } = this.#parts;
    let extra = await this.#plant(seeds);
    let targets = [...graph.seeds];
    for (let iteration = 1; targets.length > 0; iteration++) {
      const iris = targets.map((node) => graph.nodes[node].iri).sort();
      await crawler.fetch(iris);
      for (const node of targets) graph.nodes[node].isAsked = crawler.wasAsked(graph.nodes[node].iri);
      const findings = iris.flatMap((iri) => crawler.findingsAbout(iri).toSorted(compareFindings));
      this.#add(iteration, findings.concat(extra));
      curator.afterIteration(iteration);
      extra = [];
      targets = this.#takeTargets();
    }
    this.#addVetoes();
    curator.atEnd();
  }

  /** Fills `same:Q0`. Returns the steps from seeds that have no link to the spellings of them that do. */
  async #plant(seeds: Seed[]): Promise<Finding[]> {
    const { graph, journal, crawler } = this.#parts;
    const hasLinks = (iri: string): boolean => crawler.findingsAbout(iri).length > 0;
    const step = (subject: string, object: string): Finding => ({
      subject,
      predicate: SPELLED_AS,
      object,
      wasString: false,
      source: OWN_STEP,
    });
    // A page address is read as its resource, but some datasets do link the page.
    const pages = seeds.filter(({ iri, given }) => given !== iri && isHttp(given) && isIri(given));
    const iris = unique(seeds.map(({ iri }) => iri));
    const unlinked = (): string[] => iris.filter((iri) => !hasLinks(iri) && crawler.wasAsked(iri));
    crawler.guessAhead(() => unlinked().flatMap(otherSpellings));
    await crawler.fetch([...iris, ...pages.map(({ given }) => given)]);
    const linkedPages = pages.filter(({ given }) => hasLinks(given));
    for (const iri of unique([...iris, ...linkedPages.map(({ given }) => given)]))
      graph.seeds.push(graph.addNode(iri, 0));
    journal.addTargets(0, graph.seeds);

    const respellings = unlinked().flatMap((iri) => otherSpellings(iri).map((spelling) => step(iri, spelling)));
    await crawler.fetch(respellings.map(({ object }) => object));
    const found = respellings.filter(({ object }) => hasLinks(object));
    for (const { given, note } of seeds) if (note) this.notes.push(`${given}: ${note}`);
    for (const { subject, object } of found) this.notes.push(`${subject}: the sources spell it ${object}`);
    return [...linkedPages.map(({ given, iri }) => step(given, iri)), ...found];
  }

  #add(iteration: number, findings: Finding[]): void {
    const { graph, journal, plan } = this.#parts;
    const claims = findings.filter((finding) => plan.follows(finding));
    this.#vetoes = this.#vetoes.concat(findings.filter((finding) => !plan.follows(finding)));
    const nodes = this.#admit(claims).map((iri) => graph.addNode(iri, iteration));
    const links: Link[] = [];
    const writtenAsStrings: Link[] = [];
    for (const finding of claims) {
      const link = this.#toLink(finding, iteration);
      if (!link) continue;
      graph.addLink(link);
      links.push(link);
      if (finding.wasString) writtenAsStrings.push(link);
    }
    journal.addLinks(iteration, links, writtenAsStrings);
    journal.addTargets(iteration, nodes);
    this.#unvisited = this.#unvisited.concat(nodes);
  }

  /** The new IRIs that there is room for. */
  #admit(claims: Finding[]): string[] {
    const { graph, maxIris } = this.#parts;
    const fresh = new Set<string>();
    for (const { subject, object } of claims) {
      if (graph.numberOf(subject) === undefined) fresh.add(subject);
      if (graph.numberOf(object) === undefined) fresh.add(object);
    }
    const room = Math.max(0, maxIris - graph.nodes.length);
    if (fresh.size > room) this.limits.add(`the search stopped at the limit of ${count(maxIris, 'IRI')} (--max-iris)`);
    return [...fresh].sort().slice(0, room);
  }

  /** `undefined` for a link that is already there, or that there is no room for. */
  #toLink({ subject, predicate, object, source }: Finding, iteration: number): Link | undefined {
    const { graph } = this.#parts;
    const [from, to] = [graph.numberOf(subject), graph.numberOf(object)];
    if (from === undefined || to === undefined) return undefined;
    const key = `${source} ${from} ${to} ${predicate}`;
    if (this.#known.has(key)) return undefined;
    if (graph.links.length >= MAX_LINKS) {
      this.limits.add(`the search stopped at the limit of ${count(MAX_LINKS, 'link')}`);
      return undefined;
    }
    this.#known.add(key);
    return { from, to, predicate, source, iteration };
  }

  /** An orphan waits: a later link may join it to a seed again. */
  #takeTargets(): number[] {
    const { nodes } = this.#parts.graph;
    const isDue = (node: number): boolean => !nodes[node].rotten && !nodes[node].isOrphan;
    const due = this.#unvisited.filter(isDue);
    this.#unvisited = this.#unvisited.filter((node) => !isDue(node));
    return due;
  }

  #addVetoes(): void {
    const { graph, journal } = this.#parts;
    const vetoes = this.#vetoes.flatMap((finding) => this.#toLink(finding, 0) ?? []);
    for (const veto of vetoes) graph.vetoes.push(veto);
    journal.addVetoes(vetoes);
  }
}
