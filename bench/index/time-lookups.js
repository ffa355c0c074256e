// `node time-lookups.js INDEX LINKS FOLDER` prints the microseconds of a look-up in the index of that many generated
// links, and of a read in a bare lmdb database of the same terms, which it makes in FOLDER.
import { join } from 'node:path';
import { open } from 'lmdb';
import { LinkSet } from './links.js';
import { iriOf, mix } from './names.js';

const ROUNDS = 7;
const READS_PER_ROUND = 100_000;
const WRITES_PER_TRANSACTION = 100_000;

/** @type {typeof import('../../src/closure/snapshot.js')} */
const { openSnapshot } = await import(new URL('../../dist/closure/snapshot.js', import.meta.url).href);
const [indexPath, links, folder] = process.argv.slice(2);
const { terms, seed } = new LinkSet(Number(links));

/** Keys are appended in order, which gives lmdb its densest and fastest tree. */
function fillBareDatabase() {
  const database = open({ path: join(folder, 'bare'), noSync: true });
  const keys = Array.from({ length: terms }, (_, term) => iriOf(term, seed)).sort();
  for (let first = 0; first < terms; first += WRITES_PER_TRANSACTION) {
    database.transactionSync(() => {
      for (const key of keys.slice(first, first + WRITES_PER_TRANSACTION)) database.putSync(key, 1, { append: true });
    });
  }
  return database;
}

/**
 * @param {(iri: string) => unknown} read
 * @param {number} round each has its own random terms
 */
function time(read, round) {
  const draw = (/** @type {number} */ index) => iriOf(mix(round * READS_PER_ROUND + index) % terms, seed);
  const iris = Array.from({ length: READS_PER_ROUND }, (_, index) => draw(index));
  const start = performance.now();
  for (const iri of iris) if (read(iri) === undefined) throw new Error(`${iri} was not found`);
  return (1000 * (performance.now() - start)) / READS_PER_ROUND;
}

const database = fillBareDatabase();
const snapshot = await openSnapshot(indexPath);
const rounds = Array.from({ length: ROUNDS }, (_, round) => [
  time((iri) => snapshot.setIdOf(iri), round),
  time((iri) => database.get(iri), round),
]);
// The median leaves out the first rounds, in which pages are still being mapped.
const [index, bare] = [0, 1].map((side) => rounds.map((round) => round[side]).sort((a, b) => a - b)[ROUNDS >> 1]);
console.log(JSON.stringify({ terms, index, bare }));
await Promise.all([snapshot.close(), database.close()]);
