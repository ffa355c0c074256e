import type { QueryEngine } from '@comunica/query-sparql';
import PQueue from 'p-queue';
import { messageOf } from '../errors.js';
import type { HttpClient } from '../http/client.js';
import { MAX_REQUESTS_PER_HOST } from '../http/limits.js';
import type { HttpResponse } from '../http/types.js';
import { iriTerm } from '../rdf/syntax.js';
import { isBlank } from '../rdf/terms.js';
import { MemorySource } from './memory.js';
import { onlyPredicate, PLAINEST, writtenForms } from './sparql/query.js';
import type { Question, Receive, Source, SourceInfo } from './types.js';

export const ACCEPT_RDF =
  'application/trig, application/n-quads, text/turtle;q=0.9, application/n-triples;q=0.9, ' +
  'application/rdf+xml;q=0.8, application/ld+json;q=0.7, */*;q=0.1';

const MAX_STATEMENTS = 1_000_000;
const HYDRA = /www\.w3\.org\/ns\/hydra\//;

/** What the front page of an address shows it to be, if it is RDF that is not about a SPARQL service. */
export function kindOfPage({ status, headers, body }: HttpResponse): 'document' | 'fragments' | undefined {
  const text = body.toString('utf8', 0, 200_000);
  const isTyped = /turtle|trig|n-triples|n-quads|n3|rdf\+xml|ld\+json/i.test(headers['content-type'] ?? '');
  const looksLikeRdf = /^\s*(?:@?prefix\s|@base\s|<\w+:\S*>\s+<)|<rdf:RDF[\s>]|"@context"/im.test(text);
  const isPage = /<(?:!doctype html|html)[\s>]/i.test(text.slice(0, 2000));
  if (status !== 200 || isPage || !(isTyped || looksLikeRdf)) return undefined;
  if (HYDRA.test(text) && /\bsearch\b/.test(text) && /\btemplate\b/.test(text)) return 'fragments';
  return text.includes('sparql-service-description#') && !text.includes('sameAs') ? undefined : 'document';
}

/** An RDF document, read once, or a Triple Pattern Fragments server, asked term by term. Comunica reads both. */
export class LinkedDataSource implements Source {
  readonly info: SourceInfo;
  readonly #client: HttpClient;
  readonly #trusted: boolean;
  readonly #queue = new PQueue({ concurrency: MAX_REQUESTS_PER_HOST });
  #engine?: Promise<QueryEngine>;
  #document?: Promise<MemorySource>;
  #gone?: string;
  #failuresInARow = 0;
  #hasAnswered = false;

  constructor(info: SourceInfo, trusted: boolean, client: HttpClient) {
    this.info = info;
    this.#trusted = trusted;
    this.#client = client;
  }

  async ask(question: Question, terms: string[], receive: Receive, signal: AbortSignal): Promise<void> {
    const answer = async (asked: string[], read: () => Promise<MemorySource>): Promise<void> => {
      let reason = this.#gone;
      try {
        if (reason === undefined) {
          receive({ question, terms: asked, statements: (await read()).find(question, asked), status: 'complete' });
          this.#hasAnswered = true;
          this.#failuresInARow = 0;
          return;
        }
      } catch (error) {
        signal.throwIfAborted();
        reason = this.#client.credentials.redact(messageOf(error)).split('\n', 1)[0].slice(0, 200);
        if (!this.#hasAnswered || ++this.#failuresInARow > 3) this.#gone = reason;
      }
      receive({ question, terms: asked, statements: [], status: 'failed', reason });
    };
    if (this.info.kind === 'document') return answer(terms, () => this.#readDocument(signal));
    // The cells of a list are blank nodes, which cannot be followed from one fragment to the next.
    if (question.lists) return receive({ question, terms, statements: [], status: 'complete' });
    const tasks = terms.map((term) => () => answer([term], () => this.#readFragments(question, term, signal)));
    await this.#queue.addAll(tasks);
  }

  #readDocument(signal: AbortSignal): Promise<MemorySource> {
    this.#document ??= this.#match(['?s ?p ?o'], 'file', signal);
    return this.#document;
  }

  #readFragments(question: Question, term: string, signal: AbortSignal): Promise<MemorySource> {
    const only = onlyPredicate(question);
    const predicate = only ? iriTerm(only) : '?p';
    const patterns = writtenForms(question, isBlank(term) ? [] : [term], PLAINEST).map(([, form]) =>
      question.position === 'subject' ? `${form} ${predicate} ?o` : `?s ${predicate} ${form}`,
    );
    return this.#match(patterns, 'qpf', signal);
  }

  async #match(patterns: string[], type: 'file' | 'qpf', signal: AbortSignal): Promise<MemorySource> {
    signal.throwIfAborted();
    this.#engine ??= import('@comunica/query-sparql').then(({ QueryEngine }) => new QueryEngine());
    const engine = await this.#engine;
    const found = new MemorySource(this.info);
    let size = 0;
    for (const pattern of patterns) {
      const quads = await engine.queryQuads(`CONSTRUCT { ${pattern} } WHERE { ${pattern} }`, {
        sources: [{ type, value: this.info.url }],
        fetch: (input, init) => this.#fetch(input, init, signal),
        unionDefaultGraph: true,
      });
      for await (const quad of quads) {
        if (++size > MAX_STATEMENTS) throw new Error(`it holds more than the limit of ${MAX_STATEMENTS} statements`);
        // A blank node's label means nothing from one fragment to the next.
        if (type === 'file' || (quad.subject.termType !== 'BlankNode' && quad.object.termType !== 'BlankNode')) {
          found.add(quad);
        }
      }
    }
    return found;
  }

  /** Gives Comunica our queues, limits and guards. Pages and JSON-LD contexts elsewhere are learnt addresses. */
  async #fetch(input: string | URL | Request, init: RequestInit | undefined, signal: AbortSignal): Promise<Response> {
    const url = input instanceof Request ? input.url : String(input);
    const trusted = this.#trusted && URL.canParse(url) && new URL(url).origin === new URL(this.info.url).origin;
    const isContext = new Headers(init?.headers).get('accept') === 'application/ld+json';
    const headers = { accept: isContext ? 'application/ld+json' : ACCEPT_RDF };
    const reply = await this.#client.http({ url, headers, trusted, signal });
    if (reply.status !== 200) throw new Error(`HTTP ${reply.status}`);
    const { toPlainRdf } = await import('./plain-rdf.js');
    const { body, type } = isContext ? { body: reply.body, type: 'application/ld+json' } : await toPlainRdf(reply);
    const response = new Response(body, { headers: { 'content-type': type } });
    return Object.defineProperty(response, 'url', { value: reply.url });
  }
}
