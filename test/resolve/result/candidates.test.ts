import { expect, test } from 'vitest';
import { withRun } from '../../../src/api/run/context.js';
import { resolve } from '../../../src/index.js';
import { person, records } from '../../support/records.js';
import { file, iri, links, SAME, short } from '../../support/web.js';

/** The ranking of the first seed's candidates at `host`, as `STATUS NAME:RELATION…`. */
async function ranked(data: string, seeds: string, host: string, options = {}, limit?: number) {
  const iris = seeds.split(' ').map(iri);
  const wanted = { contains: (name: string) => name.includes(`//${host}`) };
  const ranking = await withRun(
    iris.map((each) => ({ iri: each, given: each })),
    { data: [file('data.ttl', data)], cacheDirectory: false, ...options },
    async (run) => (await run.rank({ keepsGraphs: false })).rank(iris[0], wanted, limit),
  );
  return short([ranking.status, ...ranking.candidates.map((each) => `${each.iri}:${each.relation}`)].join(' '));
}

const NONE = { policy: 'none' };

test('one identifier is found, and none is none', async () => {
  expect(await ranked(links('a1>b1'), 'a1', 'b')).toBe('found b1:same');
  expect(await ranked(links('a1>b1'), 'a1', 'c')).toBe('none');
});

test('of several, it takes one only with a clear lead', async () => {
  expect(await ranked(links('a1>b1 a1>b2 c1>b2'), 'a1', 'b', NONE)).toBe('ambiguous b2:same b1:same');
  expect(await ranked(links('a1>b1 a1>b2 c1>b2 d1>b2'), 'a1', 'b', NONE)).toBe('found b2:same b1:same');
  expect(await ranked(links('a1>b1 a1>b2'), 'a1', 'b', NONE, 1)).toBe('ambiguous b1:same');
});

test('a seed in the wanted authority is its own answer', async () => {
  expect(await ranked(links('a1>b1 a1>b2'), 'b2', 'b', NONE)).toBe('found b2:same b1:same');
});

test('a replaced identifier gives way to its successor', async () => {
  const data = `${links('a1>b1 a1>b2')} <${iri('b1')}> <http://purl.org/dc/terms/isReplacedBy> <${iri('b2')}> .`;
  expect(await ranked(data, 'a1', 'b', NONE)).toBe('found b2:same b1:same');
  expect(await ranked(data, 'b1', 'b', NONE)).toBe('found b2:same b1:same');
});

test('spellings of one identifier are one', async () => {
  const data = `<${iri('a1')}> ${SAME} <http://d-nb.info/gnd/118528068>, <https://d-nb.info/gnd/118528068> .`;
  expect(await ranked(data, 'a1', 'd-nb')).toBe('found https://d-nb.info/gnd/118528068:same');
});

test('a looser predicate gives no match, whatever the other seeds', async () => {
  const data = `${links('b1>c1')} <${iri('a1')}> <http://www.w3.org/2004/02/skos/core#closeMatch> <${iri('b1')}> .`;
  const options = { predicates: ['skos:closeMatch'] };
  expect(await ranked(data, 'a1 b1', 'c', options)).toBe('none c1:related');
  expect(await ranked(data, 'b1 a1', 'c', options)).toBe('found c1:same');
});

test('two records that fit equally well are ambiguous, and one that fits better is found', async () => {
  const said = { a1: person('Ann Lee', '1809'), b1: person('Ann Lee (poet)', '1809') };
  const tie = records('a1>b1 a1>b2', { ...said, b2: person('Ann Lee (monk)', '1809') });
  expect(await ranked(tie, 'a1', 'b')).toMatch(/^ambiguous b\d:\w+ b\d:\w+$/);
  const clear = records('a1>b1 a1>b2', { ...said, b2: person('Bo Smith', '1650') });
  expect(await ranked(clear, 'a1', 'b')).toBe('found b1:same');
});

test('prefer takes the canonical IRI from the first authority that has one, the best supported', async () => {
  const options = { data: [file('a.nt', links('a1>b1 a1>b22 c1>b22'))], policy: 'none' as const };
  const canonical = async (seed: string, ...prefer: string[]) =>
    short((await resolve(iri(seed), { ...options, prefer })).sets[0].canonical);
  expect(await canonical('b1', 'wd', 'http://b.example/', 'http://c.example/')).toBe('b22');
  expect(await canonical('c1', 'wd')).toBe('a1');
  await expect(canonical('a1', 'nonsense')).rejects.toThrow(/not a namespace/);
});
