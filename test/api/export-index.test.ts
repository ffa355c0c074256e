import fc from 'fast-check';
import { Parser } from 'n3';
import { expect, it } from 'vitest';
import { type ExportOptions, exportIndex } from '../../src/api/export-index.js';
import { lookupIndex } from '../../src/api/lookup-index.js';
import { openSnapshot } from '../../src/closure/snapshot.js';
import { CuratedSets } from '../../src/closure/use/curated.js';
import { usualRelatives } from '../../src/closure/use/relatives.js';
import { builtInRegistry } from '../../src/rdf/authorities/registry.js';
import { indexOf, textOf } from '../support/closure-index.js';
import { clique, iri, links, SAME, short } from '../support/web.js';

const exported = (index: string, options: ExportOptions) => textOf(exportIndex(index, options));
const rowsOf = async (index: string, options: ExportOptions) =>
  JSON.parse(short(await exported(index, { ...options, format: 'json' })))[options.what ?? 'sets'];
const membersIn = async (index: string) => (await rowsOf(index, {})).map(({ members }) => members.join(' ')).sort();

it('lists the sets of two or more', async () => {
  const index = await indexOf(links('c1>b1 b1>a1 a2=b2 a3>a3'));
  expect(await membersIn(index)).toEqual(['a1 b1 c1', 'a2 b2']);
  const table = short(await exported(index, {}));
  expect(table).toMatch(/^id\tcanonical\tmember\n(?:[0-9a-f]{16}\ta\d\t[abc]\d\n){5}$/);
});

it('writes a kernel with the same closure', async () => {
  const index = await indexOf(links(`${clique('a1 b1 c1 d1')} a2>b2`));
  const kernel = await exported(index, { what: 'kernel' });
  expect(kernel.trim().split('\n')).toHaveLength(4);
  expect(await membersIn(await indexOf(kernel))).toEqual(await membersIn(index));
});

it('maps to the first preferred namespace that has a member', async () => {
  const index = await indexOf(links('a1>b1 b1>c1 a2>b2 a3>d3'));
  const rows = await rowsOf(index, { what: 'mapping', prefer: ['http://c.example/', 'http://b.example/'] });
  const mapping = Object.fromEntries(rows.map(({ member, canonical }) => [member, canonical]));
  expect(mapping).toEqual({ a1: 'c1', b1: 'c1', c1: 'c1', a2: 'b2', b2: 'b2', a3: 'a3', d3: 'a3' });
  await expect(exported(index, { prefer: ['dbpedia.org'] })).rejects.toThrow('is not a namespace');
});

it.each(['sets', 'kernel', 'mapping', 'links'] as const)('writes %s as valid N-Triples', async (what) => {
  const index = await indexOf(`<${iri('a1')}> ${SAME} "two\\n\\"lines\\""@en .\n_:x ${SAME} <${iri('a1')}> .\n`);
  const quads = new Parser({ format: 'n-triples' }).parse(await exported(index, { what, format: 'ntriples' }));
  expect(quads).toHaveLength(2);
  expect(quads.map(({ object }) => object.value)).toContain('two\n"lines"');
});

it('declares the prefixes of SSSOM before its rows, and says what it leaves out', async () => {
  const index = await indexOf(`${links('b1>a1')}<${iri('a1')}> ${SAME} "text" .\n`);
  const warnings: string[] = [];
  const text = await exported(index, { what: 'mapping', format: 'sssom', onWarning: (said) => warnings.push(said) });
  expect(text).toContain('#  b_example: "http://b.example/"\n');
  expect(text).toMatch(/justification\nb_example:1\towl:sameAs\ta_example:1\tsemapv:MappingChaining\n$/);
  expect(warnings).toEqual([expect.stringContaining('left out 1 link')]);
});

it('scores links within and between communities, and names their files', async () => {
  const index = await indexOf(links(`${clique('a1 b1 c1')} a2=b2 b2=c2 a2>c2 a1>a2 a1>a1`), links('a1>a2 a1>a2'));
  const rows = await rowsOf(index, { what: 'links' });
  const link = (from: string, to: string) => rows.find(({ subject, object }) => subject === from && object === to);
  expect(rows).toHaveLength(13);
  expect(link('b1', 'c1')).toMatchObject({ weight: 2, errorDegree: 0 });
  expect(link('a2', 'b2').errorDegree).toBeCloseTo((1 - 5 / 6) / 2, 5);
  expect(link('a2', 'c2').errorDegree).toBeCloseTo(1 - 5 / 6, 5);
  expect(link('a1', 'a2').errorDegree).toBeCloseTo(1 - 1 / 18, 5);
  expect(
    link('a1', 'a2')
      .sources.map((url: string) => url.slice(-8))
      .sort(),
  ).toEqual(['dump0.nt', 'dump1.nt']);
  expect(link('a1', 'a1')).toMatchObject({ weight: null, errorDegree: null });
});

it('exports a set of 200,000, and can be aborted within it', async () => {
  const index = await indexOf(links(Array.from({ length: 199_999 }, (_, n) => `a${n >> 1}>a${n + 1}`).join(' ')));
  expect((await exported(index, { what: 'kernel' })).split('\n')).toHaveLength(200_000);
  const controller = new AbortController();
  const blocks = exportIndex(index, { signal: controller.signal });
  await blocks.next();
  controller.abort(new Error('enough'));
  await expect(blocks.next()).rejects.toThrow('enough');
});

it('gives each curated set once, whatever the ranges and the threads', async () => {
  const name = fc
    .tuple(fc.constantFrom('http', 'http', 'https'), fc.constantFrom(...'abc'), fc.nat(12))
    .map(([scheme, host, id]) => `${scheme}://${host}.example/${id}`);
  const line = fc
    .tuple(name, name, fc.constantFrom('<>', '<>', '""'))
    .map(([from, to, [open, close]]) => `<${from}> ${SAME} ${open}${to}${close} .\n`);
  let runs = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 10, maxLength: 30 }), async (lines) => {
      const index = await indexOf(lines.join(''));
      const sets = async (options: object) =>
        JSON.parse(await textOf(exportIndex(index, { policy: 'balanced', format: 'json', ...options }))).sets;
      const whole = await sets({});
      expect(await sets({ chunkSize: 1, threads: runs++ < 2 ? 2 : 1 })).toEqual(whole);
      const iris = [...new Set(lines.join('').match(/https?:\/\/\w\.example\/\d+/g))];
      const { sets: found } = await lookupIndex(index, iris, { policy: 'balanced', exact: true });
      const listed = (all) => all.flatMap(({ members }) => (members.length > 1 ? members.join() : [])).sort();
      expect(listed(whole)).toEqual(listed(found));
    }),
    { seed: 1, numRuns: 15 },
  );
}, 60_000);

it('loses no set where a spelling does not lead back', async () => {
  const numbers = Array.from({ length: 30 }, (_, n) => n);
  // The usual spellings of an IRI with a capital in its host include the one without, but not the other way round.
  const lines = numbers.map(
    (n) => `<http://A.example/${n}> ${SAME} <urn:x:${n}> .\n<http://a.example/${n}> ${SAME} <urn:y:${n}> .\n`,
  );
  const snapshot = await openSnapshot(await indexOf(lines.join('')));
  const curated = new CuratedSets(snapshot, {
    judge: async (rawSets) =>
      rawSets.map((set) => [{ members: set.flatMap(([from, , to]) => [from, to]), predicate: '' }]),
    relatives: usualRelatives(builtInRegistry()),
    isSymmetric: false,
    keyOf: (iri) => iri,
    maxLinks: 100,
  });
  const members: string[] = [];
  for (const range of snapshot.ranges(5))
    for await (const sets of curated.inRange(range)) members.push(...sets.flatMap((set) => set.members));
  expect(members.sort()).toEqual([...snapshot.termsIn()].sort());
  await snapshot.close();
});
