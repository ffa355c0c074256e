import type { Seed } from '../rdf/seeds/seed.js';
import { DIFFERENT_FROM, SAME_AS } from '../rdf/vocabulary.js';
import type { CatalogListing, RecordedOptions } from '../sources/recording.js';
import type { Source, SourceInfo } from '../sources/types.js';
import { messageOf } from '../util/errors.js';
import { Curator } from './curate/curator.js';
import type { Decision, Decisions } from './curate/decisions.js';
import { WEIGHTS, type Weights } from './curate/graph/weights.js';
import type { Policy } from './curate/policy.js';
import { LinkGraph } from './graph/link-graph.js';
import { ProvenanceWriter } from './graph/provenance-writer.js';
import type { GraphStore } from './graph/store.js';
import type { Finding, Plan } from './lookup/plan.js';
import { Spellings } from './lookup/spellings.js';
import type { Wanted } from './result/candidates.js';
import type { Progress, SourceReport } from './types.js';

export interface RunEnvironment {
  plan: Plan;
  catalogs: CatalogListing[];
  recorded: Partial<RecordedOptions>;
}

export interface Run {
  seeds: Seed[];
  /** Gives further seeds, each time that the search has run dry. */
  moreSeeds?: () => Seed[];
  sources: Source[];
  policy: Policy;
  decisions?: Decisions;
  weights?: Weights;
  maxIris: number;
  /** Where the canonical IRI of a set comes from, in order of preference. */
  prefer?: Wanted[];
  /** Whether the store will be read afterwards. If not, it gets only what the rules need. */
  keepsGraphs: boolean;
  /** Also judges the IRIs that rejections cut off from the seeds, so that no verdict depends on where the search began. */
  judgesAll?: boolean;
  /** Receives every named graph. The caller frees it. */
  store: GraphStore;
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onDiscovery?: (iri: string, from: string) => void;
}

/** What every run works with, however it comes by its links. */
export interface RunParts {
  graph: LinkGraph;
  spellings: Spellings;
  /** The sources that links are numbered by: those of the run, and then the user's decisions. */
  infos: SourceInfo[];
  provenance: ProvenanceWriter;
  curator: Curator;
  /** The user's decisions, as findings. */
  decided: Finding[];
}

/** A run whose links are all in and judged. */
export interface CuratedRun extends RunParts {
  sources: SourceReport[];
  incompleteBecause: string[];
  notes: string[];
}

function findingsOf(decisions: Decisions | undefined, source: number): Finding[] {
  const read = (rows: Decision[], predicate: string): Finding[] =>
    rows
      .filter(({ subject, object }) => subject !== object)
      .map(({ subject, object, line }) => ({
        subject,
        predicate,
        object,
        source,
        wasString: false,
        isPinned: true,
        basis: `decided on line ${line}`,
      }));
  return decisions ? [...read(decisions.pins, SAME_AS), ...read(decisions.bans, DIFFERENT_FROM)] : [];
}

export function setUpRun(plan: Plan, { sources, policy, decisions, store, weights = WEIGHTS }: Run): RunParts {
  const infos = sources.map(({ info }) => info);
  if (decisions) infos.push({ url: decisions.url, kind: 'file' });
  const spellings = new Spellings(plan);
  const graph = new LinkGraph(spellings);
  const provenance = new ProvenanceWriter(store, graph, infos);
  const curator = new Curator(policy, { store, graph, provenance, sources: infos, weights });
  return { graph, spellings, infos, provenance, curator, decided: findingsOf(decisions, sources.length) };
}

/** What a reader of the result should know about the sources. */
export function notesOn(infos: SourceInfo[]): string[] {
  return infos.flatMap(({ url, note }) => (note ? `${url}: ${note}` : []));
}

/** Why a run did not get to its end, if it did not. */
export function interruptionsOf({ signal }: Run, { stoppedAt }: Curator): string[] {
  return [
    ...(signal.aborted ? [`the run was stopped: ${messageOf(signal.reason)}`] : []),
    ...(stoppedAt ? [`the deadline stopped the rules at ${stoppedAt}, so wrong links may remain`] : []),
  ];
}
