import { compareText, isHttp, isIri } from '../../rdf/iri.js';
import type { Seed } from '../../rdf/seeds/seed.js';
import { foldSpelling, otherSpellings } from '../../rdf/spelling.js';
import { DIFFERENT_FROM, SPELLED_AS } from '../../rdf/vocabulary.js';
import { append, ensure, unique } from '../../util/collections.js';
import type { Curator } from '../curate/curator.js';
import { type Link, type LinkGraph, OWN_STEP, otherEnd } from '../graph/link-graph.js';
import type { ProvenanceWriter } from '../graph/provenance-writer.js';
import type { Finding, Plan } from '../lookup/plan.js';
import type { Spellings } from '../lookup/spellings.js';
import type { Findings } from './findings.js';
import type { IriBudget } from './iri-budget.js';

/** The most links in a run. Oxigraph holds them in 4 GB of WebAssembly memory, and cannot recover from running out. */
export const MAX_LINKS = 2_000_000;

/** Gets a search what the sources say about its IRIs. */
export interface Fetcher {
  readonly findings: Findings;
  /** Waits until every source has given its final answer about these IRIs, or the run is stopped. */
  fetch(iris: string[]): Promise<void>;
  /** Fetches ahead the IRIs that `predict` expects to be wanted. It is called once, after the first wave. */
  prefetchLikely?(predict: () => string[]): void;
  /** Whether a link of this IRI that is not known by now may be called missing. */
  wasAsked(iri: string): boolean;
  /** Records as failed the targets that each source had not finished when the run was stopped. */
  failPending(reason: string): void;
}

export interface SearchParts {
  graph: LinkGraph;
  /** Left out where nothing will read the store. */
  provenance?: ProvenanceWriter;
  crawler: Fetcher;
  curator: Curator;
  budget: IriBudget;
  plan: Plan;
  spellings: Spellings;
  /** The user's decisions, as findings. */
  decided: Finding[];
  /** Finds more links for these IRIs, each time the sources have no more to state. */
  infer?: (iris: string[], setOf: (iri: string) => number | undefined) => Promise<Finding[]>;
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

function respelling(subject: string, object: string): Finding {
  return { subject, predicate: SPELLED_AS, object, wasString: false, source: OWN_STEP };
}

/**
 * Runs the paper's iteration: asks about the targets of `same:Qi`, puts what is new in the next graph, applies the
 * rules, and repeats.
 */
export class Search {
  readonly notes: string[] = [];
  hasTooManyLinks = false;
  readonly #parts: SearchParts;
  /** For each predicate and source, the pairs of nodes that it is known to link. */
  readonly #known = new Map<string, Map<number, Set<number>>>();
  /** The user's decisions, by the key of each end. */
  readonly #decided = new Map<string, Finding[]>();
  readonly #otherStatements: Finding[] = [];
  #iteration = 0;
  #links = 0;
  #unvisited: number[] = [];
  #uninferred: string[] = [];

  constructor(parts: SearchParts) {
    this.#parts = parts;
    for (const finding of parts.decided) {
      for (const iri of [finding.subject, finding.object]) append(this.#decided, parts.spellings.keyOf(iri), finding);
    }
  }

  /** `more` is asked for further seeds each time that the search has run dry. */
  async run(seeds: Seed[], more?: () => Seed[]): Promise<void> {
    const { graph, budget } = this.#parts;
    await this.#searchFrom(seeds);
    for (let further = more?.() ?? []; further.length > 0; further = more?.() ?? []) {
      budget.raise(further.length);
      await this.#searchFrom(further.filter(({ iri }) => graph.numberOf(iri) === undefined));
    }
    this.#addOtherStatements();
  }

  async #searchFrom(seeds: Seed[]): Promise<void> {
    const { graph, curator, budget } = this.#parts;
    const earlier = graph.seeds.length;
    const respellings = await this.#addSeeds(seeds);
    const added = graph.seeds.slice(earlier);
    const iterate = (findings: Finding[], mayDefer = true): number[] => {
      this.#add(++this.#iteration, findings, mayDefer, added.splice(0));
      curator.afterIteration(this.#iteration);
      return this.#takeTargets();
    };
    let targets = iterate((await this.#visit(added)).concat(respellings));
    for (;;) {
      while (targets.length > 0) targets = iterate(await this.#visit(targets));
      const inferred = await this.#infer();
      const more = inferred.length > 0 ? inferred : budget.takeDeferred();
      if (more.length === 0) break;
      targets = iterate(more, inferred.length > 0);
    }
  }

  #hasLinks(iri: string): boolean {
    const { crawler, plan } = this.#parts;
    return crawler.findings.about(iri).some((finding) => plan.follows(finding));
  }

  /** The spellings of a fetched IRI that have links, itself included. */
  #linkedSpellings(iri: string): string[] {
    return [iri, ...this.#parts.crawler.findings.spellingsOf(iri)].filter((spelling) => this.#hasLinks(spelling));
  }

  /** What the sources and the user say about an IRI in any spelling. A spelling joins the run if it has links. */
  #findingsAbout(iri: string): Finding[] {
    const { crawler, graph, spellings } = this.#parts;
    const ofSpellings = crawler.findings.spellingsOf(iri).flatMap((spelling) => {
      if (graph.numberOf(spelling) !== undefined) return [];
      const findings = crawler.findings.about(spelling);
      return this.#hasLinks(spelling) ? [respelling(iri, spelling), ...findings] : findings;
    });
    const decided = (this.#decided.get(spellings.keyOf(iri)) ?? []).map((finding) => this.#respell(finding));
    return [...crawler.findings.about(iri), ...ofSpellings, ...decided];
  }

  /** Rewrites a finding's ends in spellings that the run has, where it has any. */
  #respell(finding: Finding): Finding {
    const { graph } = this.#parts;
    const [subject, object] = [finding.subject, finding.object].map(
      (iri) => graph.nodes[graph.numberOf(iri) ?? graph.spellingsOf(iri)[0]]?.iri ?? iri,
    );
    return { ...finding, subject, object };
  }

  /** Fills `same:Q0`. Returns the steps from seeds to their other spellings, rare ones too if a seed has no link. */
  async #addSeeds(seeds: Seed[]): Promise<Finding[]> {
    const { graph, provenance, crawler } = this.#parts;
    // A page address is read as its resource, but some datasets do link the page.
    const pages = seeds.filter(({ iri, given }) => given !== iri && isHttp(given) && isIri(given));
    const iris = unique(seeds.map(({ iri }) => iri));
    const unlinked = (): string[] =>
      iris.filter((iri) => this.#linkedSpellings(iri).length === 0 && crawler.wasAsked(iri));
    crawler.prefetchLikely?.(() => unlinked().flatMap(otherSpellings));
    await crawler.fetch([...iris, ...pages.map(({ given }) => given)]);
    const linkedPages = pages.filter(({ given }) => this.#hasLinks(given));
    for (const iri of unique([...iris, ...linkedPages.map(({ given }) => given)]))
      graph.seeds.push(graph.addNode(iri, 0));
    provenance?.addTargets(0, graph.seeds);

    const guesses = new Map(unlinked().map((iri) => [iri, otherSpellings(iri)]));
    await crawler.fetch([...guesses.values()].flat());
    const found = iris.flatMap((iri) => {
      const spellings = this.#hasLinks(iri)
        ? []
        : (guesses.get(iri) ?? [iri]).flatMap((each) => this.#linkedSpellings(each));
      return unique(spellings).map((spelling) => respelling(iri, spelling));
    });
    for (const { given, note } of seeds) if (note) this.notes.push(`${given}: ${note}`);
    for (const { subject, object } of found) this.notes.push(`${subject}: the sources spell it ${object}`);
    return [...linkedPages.map(({ given, iri }) => respelling(given, iri)), ...found];
  }

  async #visit(targets: number[]): Promise<Finding[]> {
    const { graph, crawler, infer } = this.#parts;
    const iris = targets.map((node) => graph.nodes[node].iri).sort();
    await crawler.fetch(iris);
    for (const node of targets) graph.nodes[node].isAsked = crawler.wasAsked(graph.nodes[node].iri);
    if (infer) for (const iri of iris) this.#uninferred.push(iri);
    return iris.flatMap((iri) => this.#findingsAbout(iri).sort(compareFindings));
  }

  async #infer(): Promise<Finding[]> {
    const { graph, infer } = this.#parts;
    if (!infer || this.#uninferred.length === 0) return [];
    const roots = graph.components();
    const setOf = (iri: string): number | undefined => {
      const root = roots[graph.numberOf(iri) ?? -1];
      return root >= 0 ? root : undefined;
    };
    return infer(
      this.#uninferred.splice(0).filter((iri) => setOf(iri) !== undefined),
      setOf,
    );
  }

  #add(iteration: number, findings: Finding[], mayDefer: boolean, newSeeds: number[]): void {
    const { graph, provenance, plan, budget } = this.#parts;
    const claims: Finding[] = [];
    for (const finding of findings) (plan.follows(finding) ? claims : this.#otherStatements).push(finding);
    const nodes = budget.admit(claims, mayDefer).map((iri) => graph.addNode(iri, iteration));
    const links = claims.flatMap((finding) => this.#toLink(finding, iteration) ?? []);
    for (const link of links) graph.addLink(link);
    for (const node of newSeeds.concat(nodes)) {
      const step = this.#joinSpelling(node, iteration);
      if (!step) continue;
      graph.addLink(step);
      links.push(step);
    }
    provenance?.addLinks(iteration, links);
    provenance?.addTargets(iteration, nodes);
    this.#unvisited = this.#unvisited.concat(nodes);
  }

  /** Makes the link to a new node from an earlier spelling of it, unless it has one. */
  #joinSpelling(node: number, iteration: number): Link | undefined {
    const { graph } = this.#parts;
    const { iri, key, links } = graph.nodes[node];
    const earlier = graph.spellingsOf(iri).find((other) => other < node && !graph.nodes[other].rotten);
    const isJoined = (link: Link): boolean =>
      link.source === OWN_STEP && otherEnd(link, node) < node && graph.nodes[otherEnd(link, node)].key === key;
    if (earlier === undefined || links.some(isJoined)) return undefined;
    return this.#toLink(respelling(graph.nodes[earlier].iri, iri), iteration);
  }

  /** Turns a finding into a link. Gives `undefined` for a link that is already there, or that there is no room for. */
  #toLink(
    { subject, predicate, object, source, wasString, isTagged, isLooser, basis, isPinned }: Finding,
    iteration: number,
  ): Link | undefined {
    const { graph } = this.#parts;
    const [from, to] = [graph.numberOf(subject), graph.numberOf(object)];
    if (from === undefined || to === undefined || from === to) return undefined;
    const bySource = ensure(this.#known, predicate, () => new Map<number, Set<number>>());
    const known = ensure(bySource, source, () => new Set<number>());
    const pair = from * 2 ** 26 + to;
    if (known.has(pair)) return undefined;
    this.hasTooManyLinks ||= ++this.#links > MAX_LINKS;
    if (this.hasTooManyLinks) return undefined;
    known.add(pair);
    return {
      from,
      to,
      predicate,
      source,
      iteration,
      wasString,
      isTagged,
      isLooser,
      basis,
      isPinned,
      probability: undefined,
      rejected: undefined,
    };
  }

  /**
   * Takes the nodes to ask about next. An orphan stays in the list, because a later link may join it to a seed again.
   */
  #takeTargets(): number[] {
    const { nodes } = this.#parts.graph;
    const isDue = (node: number): boolean =>
      !nodes[node].isOrphan &&
      (!(nodes[node].rotten || nodes[node].junk) || nodes[node].links.some(({ isPinned }) => isPinned));
    const due = this.#unvisited.filter(isDue);
    this.#unvisited = this.#unvisited.filter((node) => !isDue(node));
    return due;
  }

  /** Takes in the statements that are evidence but no links: that two IRIs differ, and where an IRI redirects to. */
  #addOtherStatements(): void {
    const { graph, provenance } = this.#parts;
    for (const finding of this.#otherStatements) {
      const veto = finding.predicate === DIFFERENT_FROM && this.#toLink(this.#respell(finding), 0);
      if (veto) graph.vetoes.push(veto);
      const node = finding.predicate === DIFFERENT_FROM ? undefined : graph.numberOf(finding.subject);
      if (node !== undefined) graph.destinations.set(node, foldSpelling(finding.object));
    }
    provenance?.addVetoes(graph.vetoes);
  }
}
