import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, merge } from '../../../src/index.js';
import { packagePath } from '../../../src/util/installation.js';
import { indexOf, textOf } from '../../support/closure-index.js';
import { named, person, place, records } from '../../support/records.js';
import { table } from '../../support/sssom.js';
import { endpoint, file, iri, links, SAME } from '../../support/web.js';

const WHOLE = { chunkSize: 1e9 };
const name = fc
  .tuple(fc.constantFrom(...'abcde'), fc.constantFrom(...'1234', '_é', '_%C3%A9'))
  .map((each) => each.join(''));
const link = fc.tuple(name, fc.constantFrom('>', '>', '>', '=', '!'), name).map((parts) => parts.join(''));
const record = fc.oneof(
  fc.constantFrom(
    named('Oslo'),
    place('Oslo', 59.9, 10.7),
    person('Ann Lee', '1809'),
    `${named('Oslo')}; geo:location my:north`,
    `${named('Oslo')}; geo:location [ geo:lat -12; geo:long -77 ]`,
    `${named('Oslo')}; a my:Fjord`,
    `${named('Oslo')}; a my:Poet`,
  ),
  name.map((other) => `${named('Oslo')}; dc:replaces <${iri(other)}>`),
);
/** Statements that records of several sets may depend on, and links that only other spellings join to the rest. */
const SHARED = `my:north geo:lat 59.9; geo:long 10.7 .
my:Fjord rdfs:subClassOf my:Water . my:Water rdfs:subClassOf schema:Place . my:Poet rdfs:subClassOf schema:Person .
<https://a.example/1> ${SAME} <http://www.b.example/1>, "http://c.example/2" .\n`;
const graphs = fc.tuple(fc.array(link, { minLength: 2, maxLength: 14 }), fc.dictionary(name, record));
const turtleOf = ([linked, said]) => records(linked.join(' '), said, SHARED);

async function merged(path: string, options: object) {
  let report: unknown;
  const text = await textOf(merge(path, { ...options, format: 'ntriples', onReport: (made) => (report = made) }));
  return { text: text.replace(/_:\S+/g, '_:b'), report };
}

async function expectSameInChunks(path: string, options: object, chunkSize: number) {
  expect(await audit(path, { ...options, chunkSize })).toEqual(await audit(path, { ...options, ...WHOLE }));
  expect(await merged(path, { ...options, chunkSize })).toEqual(await merged(path, { ...options, ...WHOLE }));
}

test.each(['balanced', 'strict', 'paper', 'none'])('the size of the chunks changes nothing under %s', (policy) =>
  fc.assert(
    fc.asyncProperty(graphs, fc.integer({ min: 1, max: 6 }), (graph, chunkSize) =>
      expectSameInChunks(file('a.ttl', turtleOf(graph)), { policy }, chunkSize),
    ),
    { seed: 1, numRuns: policy === 'balanced' ? 60 : 12 },
  ),
);

test('chunks give what a run gives that holds every statement', async () => {
  // A rule of the user's, even one that does nothing, sees the whole graph.
  const rules = [file('idle.ru', 'INSERT DATA {}').replace(/idle\.ru$/, '')];
  await fc.assert(
    fc.asyncProperty(graphs, async (graph) => {
      const path = file('a.ttl', turtleOf(graph));
      expect((await audit(path, { chunkSize: 1 })).links).toEqual((await audit(path, { rules })).links);
    }),
    { seed: 2, numRuns: 50 },
  );
});

test('the order of the statements changes nothing', () =>
  fc.assert(
    fc.asyncProperty(graphs, async ([linked, said]) => {
      const backwards = [linked.toReversed(), Object.fromEntries(Object.entries(said).reverse())];
      const [first, second] = await Promise.all(
        [[linked, said], backwards].map((graph) => audit(file('a.ttl', turtleOf(graph)), { chunkSize: 3 })),
      );
      const withoutPath = ({ links }) => JSON.stringify(links).replace(/file:\S+/g, '');
      expect(withoutPath(second)).toBe(withoutPath(first));
    }),
    { seed: 3, numRuns: 40 },
  ));

test('pins join chunks, and bans reach theirs', async () => {
  const decisions = file('d.tsv', table('b1 exactMatch a2', 'a3 exactMatch b3 Not', 'x1 exactMatch x2'));
  const path = file('a.nt', `${links('a1>b1 a2>b2 a3>b3 a4>b4')}<${iri('x2')}> <urn:p> "x" .\n`);
  await expectSameInChunks(path, { decisions }, 1);
  const { report } = await merged(path, { decisions, chunkSize: 1 });
  expect(report).toMatchObject({ merged: [{ replaced: { length: 3 } }, {}, { canonical: iri('x1') }], refused: [{}] });
});

test('the size of the chunks changes nothing where another source joins them', () =>
  fc.assert(
    fc.asyncProperty(graphs, fc.array(link, { minLength: 1, maxLength: 8 }), async (graph, others) => {
      const data = [file('other.nt', links(others.join(' ')))];
      const indexes = [await indexOf(links(others.join(' ').replaceAll('!', '>')))];
      const path = file('a.ttl', turtleOf(graph));
      expect(await audit(path, { data, chunkSize: 1 })).toEqual(await audit(path, { data, ...WHOLE }));
      await expectSameInChunks(path, { indexes }, 2);
    }),
    { seed: 4, numRuns: 20 },
  ));

test('a set that many chunks lead to is searched once', async () => {
  const numbers = [1, 2, 3, 4, 5, 6];
  const path = file('a.nt', links(numbers.map((n) => `a${n}>b${n}`).join(' ')));
  const requestsFor = async (options: object) => {
    const server = await endpoint(links(numbers.map((n) => `h1>b${n}`).join(' ')));
    const result = await audit(path, { ...options, endpoints: [server.url], cacheDirectory: false });
    expect(result.links).toHaveLength(numbers.length);
    return server.queries.length;
  };
  expect(await requestsFor({ chunkSize: 1 })).toBeLessThan(2.5 * (await requestsFor(WHOLE)));
});

const pairs = (count: number) =>
  Array.from({ length: count }, (_, n) => `<${iri(`a${n}`)}> ${SAME} <${iri(`b${n - (n % 7 === 6 ? 1 : 0)}`)}> .\n`);

test('threads give what one thread gives', async () => {
  const path = file('a.ttl', records('', { a1: person('Ann', '1809'), b1: person('Ann', '1731') }, pairs(60).join('')));
  const options = { chunkSize: 5, decisions: file('d.tsv', table('a3 exactMatch b3 Not')) };
  expect(await audit(path, { ...options, threads: 2 })).toEqual(await audit(path, { ...options, threads: 1 }));
  expect(await merged(path, { ...options, threads: 2 })).toEqual(await merged(path, { ...options, threads: 1 }));
}, 60_000);

test('a run that is stopped says how much it left', async () => {
  const result = await audit(file('a.nt', pairs(20).join('')), { chunkSize: 2, deadline: 0.001 });
  expect(result.links).toHaveLength(2);
  expect(result.incompleteBecause.join()).toMatch(/deadline.*the links of 8 chunks out of 9 were not judged/);
});

const withSmallHeap = (...words: string[]) =>
  promisify(execFile)(process.execPath, ['--max-old-space-size=96', packagePath('dist', 'cli', 'main.js'), ...words], {
    maxBuffer: 2 ** 28,
  });

test('more links than the heap could hold are judged, unless they are one set', async () => {
  const path = file('many.nt', pairs(90_000).join(''));
  const { stdout } = await withSmallHeap('audit', path, '--format', 'tsv');
  expect(stdout.split('\n')).toHaveLength(90_002);
  expect((await withSmallHeap('merge', path)).stderr).toContain('Read 90,000 statements');
  const hub = file(
    'hub.nt',
    pairs(90_000)
      .join('')
      .replace(/b\.example\/\d+/g, 'b.example/1'),
  );
  await expect(withSmallHeap('audit', hub)).rejects.toThrow(/the set of http\S+ has more than [\d,]+ statements/);
}, 120_000);
