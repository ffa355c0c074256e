import { compareText } from '../../rdf/iri.js';
import type { CatalogListing } from '../../sources/recording.js';
import type { Answer } from '../../sources/types.js';
import { append } from '../../util/collections.js';
import { count } from '../../util/format.js';
import type { SourceReport } from '../types.js';

interface SourceStatus {
  answered: string[][];
  problems: Map<string, string[][]>;
}

/** Keeps, for each source, which terms it answered about and what went wrong. */
export class SourceStatuses {
  readonly #statuses: SourceStatus[];
  readonly #used = new Set<string>();

  constructor(sources: number) {
    this.#statuses = Array.from({ length: sources }, () => ({ answered: [], problems: new Map() }));
  }

  note(source: number, { terms, status, reason }: Pick<Answer, 'terms' | 'status' | 'reason'>): void {
    const record = this.#statuses[source];
    if (status !== 'failed') record.answered.push(terms);
    if (status === 'failed' || status === 'partial') append(record.problems, reason ?? 'no reason given', terms);
  }

  /**
   * Marks terms that the result rests on. Only failures about these are reported, not those about IRIs that were merely
   * fetched ahead.
   */
  use(terms: string[]): void {
    for (const term of terms) this.#used.add(term);
  }

  hasAnswered(source: number): boolean {
    return this.#statuses[source].answered.length > 0;
  }

  get failing(): number {
    return this.#statuses.filter(({ problems }) => problems.size > 0).length;
  }

  /** Whether a source was asked about any term that the result rests on. */
  wasNeeded(source: number): boolean {
    const { answered, problems } = this.#statuses[source];
    return [answered, ...problems.values()].some((batches) => this.#touches(batches));
  }

  report(source: number): Pick<SourceReport, 'status' | 'reason'> {
    const { answered, problems } = this.#statuses[source];
    const reasons = [...problems].filter(([, batches]) => this.#touches(batches)).map(([reason]) => reason);
    if (reasons.length === 0) return { status: 'ok' };
    const reason = reasons.sort(compareText).slice(0, 3).join('; ');
    return { status: this.#touches(answered) ? 'partial' : 'unreachable', reason };
  }

  #touches(batches: string[][]): boolean {
    return batches.some((terms) => terms.some((term) => this.#used.has(term)));
  }
}

/** One report for each source, from those of several runs. */
export function mergeReports(reports: SourceReport[]): SourceReport[] {
  const merged = new Map<string, SourceReport>();
  for (const report of reports) {
    const { status, reason, links } = merged.get(report.url) ?? { ...report, links: 0 };
    merged.set(report.url, {
      url: report.url,
      status: status === report.status ? status : 'partial',
      reason: reason ?? report.reason,
      links: links + report.links,
    });
  }
  return [...merged.values()];
}

/** Why these sources and catalogs leave an answer incomplete. */
export function incompletenessOf(sources: Pick<SourceReport, 'status'>[], catalogs: CatalogListing[]): string[] {
  const withStatus = (wanted: string): number => sources.filter(({ status }) => status === wanted).length;
  const [unreachable, partial] = [withStatus('unreachable'), withStatus('partial')];
  return [
    ...catalogs.flatMap(({ location, incomplete }) =>
      incomplete ? `the catalog ${location} is incomplete: ${incomplete}` : [],
    ),
    ...(sources.length === 0 ? ['there are no sources to ask'] : []),
    ...(unreachable > 0 ? [`${count(unreachable, 'source')} gave no answer`] : []),
    ...(partial > 0 ? [`${count(partial, 'source')} answered only in part`] : []),
  ];
}
