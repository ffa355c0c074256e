import type { NetworkOptions } from '../../http/client.js';
import type { SeedOptions } from '../../rdf/seeds/seed.js';
import type { Decisions } from '../../resolve/curate/decisions.js';
import type { Progress } from '../../resolve/types.js';
import type { Catalog } from '../../sources/catalog/types.js';
import { UsageError } from '../../util/errors.js';

export const POLICIES = ['balanced', 'strict', 'paper', 'none'] as const;
export type PolicyName = (typeof POLICIES)[number];

/** Where links come from. With no `endpoints`, `catalogs`, `data` or `indexes`, the built-in catalog is used. */
export interface SourceOptions extends NetworkOptions, Pick<SeedOptions, 'authorities'> {
  /** URLs of SPARQL endpoints, RDF documents or Triple Pattern Fragments. */
  endpoints?: string[];
  /** Files, URLs or names of catalogs. Example: `['default', 'lod-cloud']`. */
  catalogs?: string[];
  /** Local RDF files, or URLs of RDF documents. */
  data?: string[];
  /** Folders of closure indexes. Each run reads them as they are when it starts. */
  indexes?: string[];
  /** A recording to answer from, in place of all other sources. */
  replay?: string;
  /** Predicates to follow as well as `owl:sameAs` and the publishers' own, as IRIs or CURIEs. Example: `['skos:exactMatch']`. */
  predicates?: string[];
  /** Also infers links from inverse functional, functional and key properties. Default: false. */
  keys?: boolean;
  /** Also looks each IRI up on the web, for its redirects and the links in its document. Default: false. */
  dereference?: boolean;
  /** Fetches names, dates, types and other literals, as labels and as evidence on links. Default: true. */
  content?: boolean;
  /** Reuses answers of earlier runs that are at most this many seconds old. Default: 0. */
  maxAge?: number;
  /** Where things are remembered between runs, or `false` for nowhere. Default: `$XDG_CACHE_HOME/samelive`. */
  cacheDirectory?: string | false;
  /** The most IRIs in one query. Default: as many as each endpoint turns out to take. */
  batchSize?: number;
  /** Hands the work to the workers of this Redis, and keeps the cache there. Example: `redis://host`. */
  redis?: string;
  /** Receives remarks about input that was usable but not clean. */
  onWarning?: (message: string) => void;
}

export interface RunOptions extends Pick<SeedOptions, 'from'> {
  /** Default: `balanced`, or in a replay the recorded one. */
  policy?: PolicyName;
  /** Folders of SPARQL Update files (`*.ru`) to run as well as the policy's. */
  rules?: string[];
  /** An SSSOM file of links to pin or forbid. It beats every rule. */
  decisions?: string;
  /** The most IRIs that a run takes in. Default: 250 for each seed, and at least 10,000. */
  maxIris?: number;
  /** Seconds after which the run gives what it has found, marked incomplete. */
  deadline?: number;
  /** The authorities, or starts of IRIs, that a set's canonical IRI is taken from, the first if it can be. Example: `['wd']`. */
  prefer?: string[];
  /** A folder to keep the sources' answers in, for `replay`. */
  record?: string;
  /** A `.trig` or `.nq` file to write every named graph to. */
  provenance?: string;
  /** An N-Quads file to write all that the sources say about the members and rejected IRIs to. */
  descriptions?: string;
  /** A file to write the answer to as a page that works without a server. */
  html?: string;
  /** Aborting ends the search, and the call gives what it has found, marked incomplete. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface ResolveOptions extends SourceOptions, RunOptions {}

/** What other parts of samelive may set, beyond what users can. */
export interface InternalOptions extends ResolveOptions {
  /** Keeps every statement of local files, so that they can describe IRIs. */
  keepsAll?: boolean;
  /** Set where the run has files of its own, and so does not fall back on the built-in catalog. */
  hasOwnFiles?: boolean;
  /** Stands in for `endpoints` and `catalogs`, where another process has read them. */
  loadedCatalogs?: Catalog[];
  /** Stands in for `decisions`, where they have been read. */
  loadedDecisions?: Decisions;
  /** By their paths, the addresses of the files that local ones are copies of. */
  fileUrls?: Map<string, string>;
  /** With `redis`, sends its requests itself. */
  isWorker?: boolean;
  /** Called with each IRI when a source first links to it, before any rule has judged it. */
  onDiscovery?: (iri: string, from: string) => void;
}

export function hasSources({ endpoints, catalogs, data, indexes, replay }: SourceOptions): boolean {
  return replay !== undefined || [endpoints, catalogs, data, indexes].some((given) => given?.length);
}

export function defaultMaxIris(seeds: number): number {
  return Math.max(10_000, 250 * seeds);
}

/** Throws a `UsageError` for options that the command line would refuse. Call it before any source is asked. */
export function checkOptions(options: ResolveOptions): void {
  for (const name of ['timeout', 'deadline', 'maxIris', 'batchSize'] as const) {
    const value = options[name];
    const mustBeWhole = name === 'maxIris' || name === 'batchSize';
    if (value !== undefined && !(value > 0 && (!mustBeWhole || Number.isInteger(value)))) {
      throw new UsageError(`${name} must be a ${mustBeWhole ? 'whole ' : ''}number above 0`);
    }
  }
  if (options.record !== undefined && options.replay !== undefined) {
    throw new UsageError('a run either records or replays, not both');
  }
}
