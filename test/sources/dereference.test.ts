import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createHttpClient } from '../../src/http/client.js';
import { explain, resolve } from '../../src/index.js';
import { LEADS_TO, REDIRECTS_TO, SAME_AS } from '../../src/rdf/vocabulary.js';
import { DEREFERENCE_URL, dereferenceSource } from '../../src/sources/dereference.js';
import type { Answer, Question } from '../../src/sources/types.js';
import { deadUrl, endpoint, folder, SAME, server } from '../support/web.js';

/** A document, a bare status, or a redirect. */
type Route = string | number | [status: number, location: string];

const HTML = '<!doctype html><html><body>Hello</body></html>';
const OUTGOING: Question = { position: 'subject', predicates: [SAME_AS, REDIRECTS_TO, LEADS_TO] };
const INCOMING: Question = { position: 'object', predicates: [SAME_AS], strings: true };

/** A loopback site. `*` is the route of every other path, and `ORIGIN` in a document is the site's own. */
async function site(routes: Record<string, Route>) {
  const requests: string[] = [];
  const started = await server(({ request, response }) => {
    requests.push(request.url ?? '');
    const route = routes[request.url ?? ''] ?? routes['*'] ?? 404;
    if (typeof route === 'number') response.writeHead(route).end();
    else if (typeof route === 'string') response.end(route.replaceAll('ORIGIN', `http://${request.headers.host}`));
    else response.writeHead(route[0], { location: route[1] }).end();
  });
  return { ...started, requests };
}

function open(given: string[], allowPrivate = false) {
  const client = createHttpClient({ allowPrivate });
  onTestFinished(client.close);
  const source = dereferenceSource(client, new Set(given));
  return async (question: Question, terms: string[], signal = new AbortController().signal) => {
    const answers: Answer[] = [];
    await source.ask(question, terms, (answer) => answers.push(answer), signal);
    return answers;
  };
}

/** The objects that a site gives for one of its IRIs, by predicate and without the origin. */
async function lookUp(routes: Record<string, Route>, path = '/id/a') {
  const { origin } = await site(routes);
  const [{ statements }] = await open([origin + path])(OUTGOING, [origin + path]);
  const objects = (wanted: string) =>
    statements.filter(([, predicate]) => predicate === wanted).map(([, , object]) => object.replace(origin, ''));
  return { same: objects(SAME_AS), alias: objects(REDIRECTS_TO), end: objects(LEADS_TO) };
}

const about = (path: string) => `<ORIGIN${path}> ${SAME} <urn:x:b> .\n`;

describe('documents', () => {
  it('answers every question about the IRIs of a document from one request', async () => {
    const { origin, requests } = await site({
      '/doc': `<#a> ${SAME} <urn:x:b>, [] ; <urn:p:name> "A" . <urn:x:c> ${SAME} <#a> . [] ${SAME} <#a> .
        <urn:x:d> ${SAME} "ORIGIN/doc#a" . <urn:x:b> ${SAME} <urn:x:e> . <#z> ${SAME} <urn:x:z> .`,
    });
    const [a, z] = [`${origin}/doc#a`, `${origin}/doc#z`];
    const ask = open([a]);
    const statements = async (question: Question, term = a) => (await ask(question, [term]))[0].statements;
    expect(await statements(OUTGOING)).toEqual([[a, SAME_AS, 'urn:x:b']]);
    expect(await statements(OUTGOING, z)).toEqual([[z, SAME_AS, 'urn:x:z']]);
    expect(await statements(INCOMING)).toEqual([
      ['urn:x:c', SAME_AS, a],
      ['urn:x:d', SAME_AS, `"${a}"`],
    ]);
    expect(await statements({ position: 'object', predicatesOnly: true })).toEqual([['', SAME_AS, a]]);
    expect(await statements({ position: 'subject', namespaces: ['urn:p:'] })).toEqual([[a, 'urn:p:name', '"A"']]);
    expect(requests).toEqual(['/doc']);
  });

  it.each([404, 410, 406, HTML, 'Just some words.', '{"a": 1}', ''])('takes %j for an empty answer', async (route) => {
    const iri = `${(await site({ '/a': route })).origin}/a`;
    expect(await open([iri])(OUTGOING, [iri])).toMatchObject([{ terms: [iri], statements: [], status: 'complete' }]);
  });

  it('has nothing to say about terms that are no web address', async () => {
    const terms = ['urn:x:a', '"text"'];
    expect(await open([])(OUTGOING, terms)).toMatchObject([{ terms, statements: [], status: 'complete' }]);
  });

  it.each<[Route, RegExp]>([
    [503, /HTTP 503/],
    [403, /HTTP 403/],
    [[302, '/again'], /more redirects/],
    ['{"@context": "ORIGIN/context", "@id": ""}', /remote JSON-LD context/],
  ])('fails on %j, with one reason for all IRIs', async (route, reason) => {
    const iris = [`${(await site({ '*': route })).origin}/a`, `${(await site({ '*': route })).origin}/b`];
    const answers = await open(iris)(OUTGOING, iris);
    expect(answers.map(({ status }) => status)).toEqual(['failed', 'failed']);
    expect(answers[0].reason).toMatch(reason);
    expect(answers[1].reason).toBe(answers[0].reason);
  });

  it('fails where nothing listens', async () => {
    const iri = await deadUrl();
    expect(await open([iri])(OUTGOING, [iri])).toMatchObject([{ status: 'failed' }]);
  });

  it('sends nothing to a private address that the user did not give', async () => {
    const other = await site({ '/b': about('/b') });
    const { origin } = await site({ '/a': [301, `${other.origin}/b`] });
    const answers = await open([`${origin}/a`])(OUTGOING, [`${origin}/a`, `${other.origin}/b`]);
    expect(answers.map(({ status }) => status)).toEqual(['failed', 'failed']);
    expect(answers[0].reason).toMatch(/^an IRI leads to a loopback.*--allow-private/);
    expect(other.requests).toEqual([]);
  });

  it('does not log in with a password that an IRI holds', async () => {
    const logins: unknown[] = [];
    const { origin } = await server(({ request, response }) => {
      logins.push(request.headers.authorization);
      response.end();
    });
    await open([], true)(OUTGOING, [`${origin.replace('//', '//user:word@')}/a`]);
    expect(logins).toEqual([undefined]);
  });

  it('rejects when aborted, and asks again later', async () => {
    const iri = `${(await site({ '/a': about('/a') })).origin}/a`;
    const ask = open([iri]);
    await expect(ask(OUTGOING, [iri], AbortSignal.abort(new Error('stop')))).rejects.toThrow('stop');
    expect((await ask(OUTGOING, [iri]))[0].statements).toHaveLength(1);
  });
});

describe('redirects', () => {
  const topic = '<ORIGIN/id/b> <http://xmlns.com/foaf/0.1/primaryTopic> <ORIGIN/id/a> .\n';

  it.each<[string, number, Route, boolean]>([
    ['a page', 301, HTML, true],
    ['a page', 308, HTML, true],
    ['a page', 302, HTML, false],
    ['the target', 302, about('/id/b'), true],
    ['the target', 307, about('/id/b'), true],
    ['the target', 303, about('/id/b'), false],
    ['the original', 301, about('/id/a'), false],
    ['both', 301, about('/id/a') + about('/id/b'), true],
    ['both', 302, about('/id/a') + about('/id/b'), false],
    ['the original and its own topic', 301, about('/id/a') + topic, false],
  ])('with a document on %s, is a %i an alias?', async (_, status, document, isAlias) => {
    const found = await lookUp({ '/id/a': [status, '/id/b'], '/id/b': document });
    expect(found).toMatchObject({ alias: isAlias ? ['/id/b'] : [], end: ['/id/b'] });
  });

  it('takes the alias from before a 303', async () => {
    const found = await lookUp({ '/id/a': [302, '/id/b'], '/id/b': [303, '/doc/b'], '/doc/b': about('/id/b') });
    expect(found).toEqual({ same: [], alias: ['/id/b'], end: ['/doc/b'] });
  });

  it('reads the document behind a 303', async () => {
    const found = await lookUp({ '/id/a': [303, '/doc/a'], '/doc/a': about('/id/a') });
    expect(found).toEqual({ same: ['urn:x:b'], alias: [], end: ['/doc/a'] });
  });

  it('keeps the fragment', async () => {
    const found = await lookUp({ '/id/a': [301, '/id/b'], '/id/b': HTML }, '/id/a#me');
    expect(found).toMatchObject({ alias: ['/id/b#me'], end: ['/id/b#me'] });
  });

  it('counts what is said of a respelling, which is no alias', async () => {
    const found = await lookUp({ '/id/%61': [301, '/id/a'], '/id/a': about('/id/a') }, '/id/%61');
    expect(found).toEqual({ same: ['urn:x:b'], alias: [], end: ['/id/a'] });
  });

  it.each(['/', '/index.html', '/404.html', '/errors/not-found', '/login?next=a'])('%s is no alias', async (to) => {
    expect(await lookUp({ '/id/a': [301, to], [to]: HTML })).toMatchObject({ alias: [], end: [to] });
  });

  it('finds out that a site sends every name to one page', async () => {
    const { origin, requests } = await site({ '*': [301, '/we-moved'], '/we-moved': about('/we-moved') });
    const iris = [`${origin}/id/a`, `${origin}/id/b`];
    const answers = await open(iris)(OUTGOING, iris);
    expect(answers.flatMap(({ statements }) => statements.map(([, predicate]) => predicate))).toEqual([
      LEADS_TO,
      LEADS_TO,
    ]);
    expect(requests.filter((path) => path.startsWith('/id/'))).toHaveLength(3);
  });

  it('says nothing of a redirect to a missing page', async () => {
    expect(await lookUp({ '/id/a': [301, '/id/b'] })).toEqual({ same: [], alias: [], end: [] });
  });
});

describe('in a run', () => {
  const options = { policy: 'none', cacheDirectory: false, dereference: true, allowPrivate: true } as const;

  async function web() {
    const pages = await site({ '/h': about('/h'), '/old': [301, '/h'] });
    const h = `${pages.origin}/h`;
    return { ...pages, h, endpoints: [(await endpoint(`<urn:x:a> ${SAME} <${h}> .`)).url] };
  }

  it('finds a link that only a document holds, when asked to', async () => {
    const { h, endpoints, requests } = await web();
    const plain = await resolve('urn:x:a', { ...options, endpoints, dereference: false });
    expect(plain.sets[0].members).toEqual([h, 'urn:x:a']);
    expect(requests).toEqual([]);
    const { sets, complete } = await resolve('urn:x:a', { ...options, endpoints });
    expect(sets[0].members).toEqual([h, 'urn:x:a', 'urn:x:b']);
    expect(sets[0].steps['urn:x:b'].sources).toEqual([DEREFERENCE_URL]);
    expect(complete).toBe(true);
  });

  it('is incomplete when the guard refuses an IRI', async () => {
    const { h, endpoints, requests } = await web();
    const { sets, complete, sources } = await resolve('urn:x:a', { ...options, endpoints, allowPrivate: false });
    expect(sets[0].members).toEqual([h, 'urn:x:a']);
    expect(complete).toBe(false);
    expect(sources.find(({ url }) => url === DEREFERENCE_URL)?.reason).toContain('--allow-private');
    expect(requests).toEqual([]);
  });

  it('replays without the network, and explains each step', async () => {
    const { origin, h, endpoints, requests } = await web();
    const [record, provenance] = ['recording', 'run.trig'].map((name) => join(folder(), name));
    const live = await resolve(`${origin}/old`, { ...options, endpoints, record });
    expect(live.sets[0].members).toEqual([h, `${origin}/old`, 'urn:x:a', 'urn:x:b']);
    requests.length = 0;
    expect(await resolve([], { replay: record, provenance })).toEqual(live);
    expect(requests).toEqual([]);
    const { chain } = await explain(`${origin}/old`, 'urn:x:b', { provenance });
    expect(chain.map(({ assertions }) => assertions)).toMatchObject([
      [{ predicate: REDIRECTS_TO, source: DEREFERENCE_URL }],
      [{ predicate: SAME_AS, source: DEREFERENCE_URL }],
    ]);
  });
});
