import type { Quad } from '@rdfjs/types';
import type { Registry } from '../rdf/authorities/registry.js';
import { iriOfPath } from '../rdf/iri.js';
import { describeTextLinks, isPlainText } from '../rdf/link-targets.js';
import type { ReadOptions } from '../rdf/read.js';
import { fromRdf } from '../rdf/terms.js';
import { EXACT_MATCH, SAME_AS } from '../rdf/vocabulary.js';
import { nameOfPath } from '../util/bytes.js';
import type { InputError, Warn } from '../util/errors.js';
import { count } from '../util/format.js';
import { MemorySource } from './memory.js';
import { StatementBudget } from './statement-budget.js';
import type { SourceInfo } from './types.js';

export interface FileOptions {
  /** Other statements are not kept. */
  keeps: (quad: Quad) => boolean;
  registry: Registry;
  warn: Warn;
  signal?: AbortSignal;
  /** Shared by all files of a run. */
  budget?: StatementBudget;
  /** What the source is called. Default: its own address. */
  url?: string;
}

type Reading = Pick<FileOptions, 'registry' | 'warn' | 'signal'> & Pick<ReadOptions, 'onQuad' | 'onCut' | 'layout'>;

/** Describes a local file as a source. */
export function infoFor(path: string, url = iriOfPath(path)): SourceInfo {
  return { url, kind: 'file' };
}

/** Reads RDF or SSSOM, and describes it in `info`. Returns the number of lines that were set aside. */
export async function readInto(info: SourceInfo, path: string, reading: Reading): Promise<number> {
  const { readRdfFile } = await import('../rdf/read.js');
  let textLinks = 0;
  const onQuad = (quad: Quad): void => {
    if (quad.predicate.value === SAME_AS && isPlainText(fromRdf(quad.object))) textLinks++;
    reading.onQuad(quad);
  };
  const onTable = (): void => {
    info.identityPredicates = [EXACT_MATCH];
  };
  const { skipped } = await readRdfFile(path, { ...reading, onQuad, sssom: { registry: reading.registry, onTable } });
  if (skipped > 0) info.note = `${count(skipped, 'unreadable line')} set aside`;
  if (textLinks > 0) reading.warn(`${describeTextLinks(nameOfPath(path), textLinks)}; such a link joins nothing`);
  return skipped;
}

/** As `readInto`, but of a file that is cut short it reads what precedes the cut, and returns that problem. */
export async function readUpToCut(info: SourceInfo, path: string, reading: Reading): Promise<string | undefined> {
  let cut: InputError | undefined;
  const onCut = (problem: InputError): void => {
    cut ??= problem;
  };
  await readInto(info, path, { ...reading, onCut });
  if (!cut) return undefined;
  reading.warn(cut.message);
  return `the file is cut short${cut.line === undefined ? '' : ` at line ${cut.line}`}`;
}

/** Reads a local RDF or SSSOM file as a source. One that is cut short gives partial answers. */
export async function openFile(path: string, options: FileOptions): Promise<MemorySource> {
  const { keeps, registry, warn, signal, budget = new StatementBudget() } = options;
  const name = nameOfPath(path);
  const source = new MemorySource(infoFor(path, options.url), registry);
  const onQuad = (quad: Quad): void => {
    if (!keeps(quad)) return;
    budget.spend(quad, name);
    source.add(quad);
  };
  source.problem = await readUpToCut(source.info, path, { registry, onQuad, warn, signal });
  return source;
}
