import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildIndex } from '../../../src/api/build-index.js';
import { exportIndex } from '../../../src/api/export-index.js';
import { EXACT_MATCH, SAME_AS, skos } from '../../../src/rdf/vocabulary.js';
import { onceForEachShape } from '../../../src/resolve/curate/by-shape.js';
import { Plan } from '../../../src/resolve/lookup/plan.js';
import type { Statement } from '../../../src/sources/types.js';
import { textOf } from '../../support/closure-index.js';
import { file, folder } from '../../support/web.js';

/** Ways to name a member of a set: by numbers, by words, in other spellings, and as nothing at all. */
const FORMS: ((host: string, set: number, member: number) => string)[] = [
  (host, set, member) => `<http://${host}.example/${set}0${member}>`,
  (host, set, member) => `<http://${host}.example/${set}0${9 - member}>`,
  (host, set) => `<http://${host}.example/${set}>`,
  (host, set, member) => `<http://${host}.example/Old_Town_(${set})_${member}>`,
  (host, set, member) => `<http://${host}.example/Town${member}_(${set}${member})>`,
  (host, set) => `<https://${host}.example/${set}>`,
  (host, set) => `<http://www.${host}.example/${set}>`,
  (host, set) => `<http://${host}.example/${set}/resource/>`,
  (_, set, member) => `<http://www.wikidata.org/entity/Q${set}0${member}>`,
  (_, set, member) => `<http://www.wikidata.org/entity/${set}x${member}>`,
  (_, set, member) => `_:b${set}x${member}`,
];

const member = fc.tuple(fc.constantFrom(...'abc'), fc.oneof(fc.nat(1), fc.nat(4), fc.nat(FORMS.length - 1)));
const link = fc.tuple(fc.nat(5), fc.constantFrom(SAME_AS, SAME_AS, EXACT_MATCH), fc.nat(5));
const namings = fc.array(fc.array(member, { minLength: 6, maxLength: 6 }), { minLength: 40, maxLength: 40 });

async function exported(dump: string, policy: 'balanced' | 'strict' | 'none', predicates: string[]) {
  const index = folder();
  await buildIndex(index, [file('dump.nt', dump)], { predicates });
  return textOf(exportIndex(index, { what: 'kernel', policy }));
}

it.each(['balanced', 'strict', 'none'] as const)('exports what judging every set gives, under %s', async (policy) => {
  await fc.assert(
    fc.asyncProperty(fc.array(link, { minLength: 1, maxLength: 7 }), namings, async (links, sets) => {
      const lines = sets.flatMap((members, set) => {
        const terms = members.map(([host, form], place) => FORMS[form](host, set + 1, place));
        return links.map(([from, predicate, to]) => `${terms[from]} <${predicate}> ${terms[to]} .\n`);
      });
      // An index with a looser predicate has every set judged.
      const dump = `${lines.join('')}<urn:x:1> <${skos('closeMatch')}> <urn:x:2> .\n`;
      const inFull = await exported(dump, policy, ['skos:exactMatch', 'skos:closeMatch']);
      const byShape = await exported(dump, policy, ['skos:exactMatch']);
      const sorted = (text: string) =>
        text
          .split('\n')
          .filter((line) => !line.includes('urn:x:'))
          .sort();
      expect(sorted(byShape)).toEqual(sorted(inFull));
    }),
    { seed: 1, numRuns: 20 },
  );
});

it('shows the judge one set of each shape, and every set that has none', async () => {
  const pair = (subject: string, object: string): Statement[] => [[subject, SAME_AS, object]];
  const numbered = (id: number) => pair(`http://a.example/${id}`, `http://b.example/${id}`);
  const spelled = (id: number) => pair(`http://a.example/${id}`, `https://a.example/${id}`);
  const joined = (rawSets: Statement[][]) =>
    rawSets.map(([[subject, predicate, object]]) => [{ members: [subject, object], predicate }]);
  const shown: Statement[][] = [];
  const { judge } = onceForEachShape(async (rawSets) => {
    shown.push(...rawSets);
    return joined(rawSets);
  }, new Plan({}));
  for (const chunk of [
    [numbered(1), spelled(2), numbered(3)],
    [spelled(4), numbered(5)],
  ])
    expect(await judge(chunk)).toEqual(joined(chunk));
  expect(shown).toEqual([numbered(1), spelled(2), spelled(4)]);
});
