import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SortedRows } from '../../src/util/sorted-rows.js';
import { Spool } from '../../src/util/spool.js';
import { TemporaryFile } from '../../src/util/temporary-file.js';
import { TextSet, TextTable } from '../../src/util/text-table.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.nat(40_000).map((length) => 'é'.repeat(length)),
);

test('each list of a spool gives back its rows, also between additions', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), text, fc.boolean()), { maxLength: 40 }), (steps) => {
      const file = new TemporaryFile(300);
      const spool = new Spool<[string]>(file);
      const lists: [string][][] = [[], [], [], []];
      for (const [list, value, reads] of steps) {
        spool.add([value], list);
        lists[list].push([value]);
        if (reads) expect([...spool.rows(list)]).toEqual(lists[list]);
      }
      expect(lists.map((_, list) => [...spool.rows(list)])).toEqual(lists);
      file.close();
    }),
    { seed: 1, numRuns: 50 },
  ));

test('rows on disk come in the order of a stable sort, each time', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(9), { maxLength: 60 }), fc.integer({ min: 1, max: 8 }), (keys, rowsPerRun) => {
      const file = new TemporaryFile(50);
      const compare = (a: number[], b: number[]) => a[0] - b[0];
      const sorted = new SortedRows(file, compare, rowsPerRun);
      const rows = keys.map((key, place) => [key, place]);
      for (const row of rows) sorted.add(row);
      expect([[...sorted], [...sorted]]).toEqual([rows.toSorted(compare), rows.toSorted(compare)]);
      file.close();
    }),
    { seed: 1 },
  ));

test('tables of fingerprints act as a Set and a Map do', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(400).map(String), { maxLength: 600, size: 'max' }), (texts) => {
      const [set, table, plain] = [new TextSet(), new TextTable(), new Map<string, number>()];
      for (const each of texts) {
        expect([set.has(each), table.get(each), set.add(each)]).toEqual([
          plain.has(each),
          plain.get(each),
          !plain.has(each),
        ]);
        if (!plain.has(each)) plain.set(each, plain.size);
        expect(table.ensure(each)).toBe(plain.get(each));
      }
    }),
    { seed: 1, numRuns: 20 },
  ));
