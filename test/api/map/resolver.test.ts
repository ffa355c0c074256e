import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { buildIndex, explain, map, query } from '../../../src/index.js';
import { Curator } from '../../../src/resolve/curate/curator.js';
import { indexOf } from '../../support/closure-index.js';
import { mapped, TO_B } from '../../support/map.js';
import { person, records } from '../../support/records.js';
import { DIFFERENT, endpoint, file, folder, hub, iri, links, SAME } from '../../support/web.js';

const EXACT = '<http://www.w3.org/2004/02/skos/core#exactMatch>';
const listOf = (iris: string[]) => `iri\n${iris.join('\n')}\n`;
const numbers = (count: number) => Array.from({ length: count }, (_, n) => n + 1);

/** Ways to name a member of a set: by numbers and words of several lengths, in other spellings, and as nothing. */
const FORMS: ((host: string, set: number, member: number) => string)[] = [
  (host, set, member) => `http://${host}.example/${set}0${member}`,
  (host, set, member) => `http://${host}.example/${set}00${9 - member}`,
  (_, set, member) => `http://www.wikidata.org/entity/Q${set}0${member}`,
  (_, set, member) => `https://viaf.org/viaf/${set}0${member}/`,
  (host, set, member) => `http://${host}.example/Old_Town_(${set})_${member}`,
  (host, set) => `http://${host}.example/${set}`,
  (host, set) => `https://${host}.example/${set}`,
  (host, set) => `http://www.${host}.example/${set}`,
  (host, set) => `http://${host}.example/${set}/resource/`,
  (_, set) => `https://www.wikidata.org/wiki/Q${set}00`,
  (_, set, member) => `http://www.wikidata.org/entity/${set}x${member}`,
];
const member = fc.tuple(fc.constantFrom(...'abc'), fc.oneof(fc.nat(1), fc.nat(4), fc.nat(FORMS.length - 1)));
const link = fc.tuple(fc.nat(4), fc.constantFrom(SAME, SAME, SAME, SAME, EXACT, DIFFERENT), fc.nat(4), fc.nat(19));
const scenes = fc.record({
  pattern: fc.array(link, { minLength: 1, maxLength: 6 }),
  sets: fc.array(fc.array(member, { minLength: 6, maxLength: 6 }), { minLength: 25, maxLength: 25 }),
  policy: fc.constantFrom('balanced', 'balanced', 'strict', 'none'),
  isIndexed: fc.constantFrom(true, true, false),
  chunkSize: fc.constantFrom(7, 40, 1000),
  maxIris: fc.constantFrom(undefined, undefined, undefined, 30),
});

test('the short cuts and the size of the chunks change no row', async () => {
  const property = fc.asyncProperty(scenes, async ({ pattern, sets, isIndexed, ...rest }) => {
    const names = sets.map((members, set) => members.map(([host, form], at) => FORMS[form](host, set + 1, at)));
    const lines = names.flatMap((iris) =>
      pattern.map(
        ([from, verb, to, kind]) => `<${iris[from]}> ${verb} ${kind ? `<${iris[to]}>` : `"${iris[to]}"`} .\n`,
      ),
    );
    const index = folder();
    const data = [file('a.nt', lines.join('') + links('y1>z1'))];
    await buildIndex(index, data, { predicates: ['skos:exactMatch'] });
    const seeds = [0, 5, 1, 2].flatMap((at) => names.map((iris) => iris[at]));
    const list = listOf([...seeds, ...seeds.map((seed) => seed.replace('http:', 'https:'))]);
    const options = {
      ...rest,
      to: [...TO_B, 'wd', 'viaf'],
      ...(isIndexed ? { data: [], indexes: [index] } : { data }),
    };
    const inFull = await mapped('a.tsv', list, { ...options, chunkSize: 60, judgesEveryRow: true });
    const quickly = await mapped('a.tsv', list, options);
    expect(quickly.text).toBe(inFull.text);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
}, 120_000);

async function judgingsIn(run: () => Promise<unknown>) {
  const spy = vi.spyOn(Curator.prototype, 'atEnd');
  await run();
  const { length } = spy.mock.calls;
  spy.mockRestore();
  return length;
}

test('sets of one shape are judged once, and their links are counted', async () => {
  const indexes = [
    await indexOf(
      links(
        numbers(90)
          .map((n) => `a${n}>b${n} a${n}>c${n}`)
          .join(' '),
      ),
    ),
  ];
  const list = listOf(numbers(90).map((n) => iri(`c${n}`)));
  const options = { data: [], indexes, policy: 'balanced', chunkSize: 10 } as const;
  expect(await judgingsIn(() => mapped('a.tsv', list, options))).toBe(1);
  expect(await mapped('a.tsv', list, options)).toEqual(
    await mapped('a.tsv', list, { ...options, judgesEveryRow: true }),
  );
});

test('a set that many chunks meet is searched and judged once, in any spelling', async () => {
  const server = await endpoint(
    links(
      `${numbers(30)
        .map((n) => `c1>a${n}`)
        .join(' ')} c1>b1`,
    ),
  );
  const list = listOf(numbers(30).map((n) => iri(`a${n}`).replace('http:', n % 4 ? 'http:' : 'https:')));
  const options = { data: [], endpoints: [server.url], policy: 'balanced', chunkSize: 4 } as const;
  expect(await judgingsIn(() => mapped('a.tsv', list, options))).toBe(1);
  expect(await mapped('a.tsv', list, options)).toEqual(
    await mapped('a.tsv', list, { ...options, judgesEveryRow: true }),
  );
});

test('a link that is found from one end alone does not carry over to another row', async () => {
  const { url } = await endpoint(`<${iri('a1')}> ${SAME} <${iri('b1')}>, "${iri('c1')}"@fr .`);
  const rowOf = async (chunkSize: number, ...names: string[]) =>
    (await mapped('a.tsv', listOf(names.map(iri)), { data: [], endpoints: [url], chunkSize })).text.split('\n').at(-2);
  expect(await rowOf(1, 'a1', 'c1')).toBe(await rowOf(1, 'c1'));
  expect(await rowOf(9, 'a1', 'c1')).toBe(await rowOf(1, 'c1'));
});

test('a set that passes the limit makes no other row be searched again', async () => {
  const data = [
    file(
      'a.nt',
      hub(50) +
        links(
          numbers(8)
            .map((n) => `c${n}>d${n}`)
            .join(' '),
        ),
    ),
  ];
  const list = listOf([...numbers(8).map((n) => `c${n}`), 'a0'].map(iri));
  expect(await judgingsIn(() => mapped('a.tsv', list, { data, maxIris: 30, policy: 'balanced' }))).toBe(2);
});

const SAID = {
  a1: person('Ann', '1809'),
  b1: person('Ann', '1809'),
  a2: person('Bo', '1809'),
  b2: person('Bo', '1631'),
};

test.each(['nq', 'trig'])('provenance in .%s covers every chunk, and says once how the run fared', async (ending) => {
  const provenance = join(folder(), `run.${ending}`);
  const data = [file('a.ttl', records('a1>b1 a2>b2 a3>b3', SAID))];
  const options = { data, policy: 'balanced', chunkSize: 1 } as const;
  const list = listOf(['a1', 'a2', 'a3', 'b1'].map(iri));
  const drafts: number[] = [];
  const onProgress = () => drafts.push(existsSync(provenance) ? -1 : readFileSync(`${provenance}.partial`).length);
  expect(await mapped('a.tsv', list, { ...options, provenance, onProgress })).toEqual(
    await mapped('a.tsv', list, options),
  );
  expect(drafts.slice(1)).toEqual([...new Set(drafts)].toSorted((a, b) => a - b));
  expect(await explain(iri('a1'), iri('b1'), { provenance })).toMatchObject({ verdict: 'same' });
  expect(JSON.stringify(await explain(iri('a2'), iri('b2'), { provenance }))).toMatch(/1809.*1631/);
  const valuesOf = async (where: string) => JSON.stringify(await query(provenance, `SELECT DISTINCT ?x { ${where} }`));
  expect((await valuesOf('?set sl:seed ?x')).match(/example/g)).toHaveLength(4);
  expect((await valuesOf('?source sl:links ?x')).match(/"4"/g)).toHaveLength(1);
});

test('a resumed run keeps the provenance of the chunks that it does not repeat', async () => {
  const [output, provenance] = ['out.tsv', 'run.nq'].map((name) => join(folder(), name));
  const input = file('a.tsv', listOf(['a1', 'a2', 'a3'].map(iri)));
  const data = [file('a.nt', links('a1>b1 a2>b2 a3>b3'))];
  const options = { to: TO_B, data, output, provenance, chunkSize: 1 };
  const stop = new AbortController();
  const onProgress = ({ rows }) => rows === 2 && stop.abort(new Error('enough'));
  await expect(map(input, { ...options, signal: stop.signal, onProgress })).rejects.toThrow('enough');
  expect([existsSync(provenance), existsSync(`${provenance}.partial`)]).toEqual([false, false]);
  await expect(map(input, { ...options, provenance: undefined, resume: true })).rejects.toThrow(/--provenance changed/);
  await map(input, { ...options, resume: true });
  for (const n of numbers(3))
    expect(await explain(iri(`a${n}`), iri(`b${n}`), { provenance })).toMatchObject({ verdict: 'same' });
});
