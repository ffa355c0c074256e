// `node n3-closure.js FILE` prints the figures of the owl:sameAs closure of an N-Triples file.
// It is the obvious program: N3.js, a Map and union-find, with nothing stored.
import { createReadStream } from 'node:fs';
import { Parser } from 'n3';

const SAME_AS = 'http://www.w3.org/2002/07/owl#sameAs';

/** @type {Map<string, number>} */
const numbers = new Map();
/** A term's parent, or for a root the size of its set, negated. @type {number[]} */
const parents = [];
let statements = 0;

/** @param {string} term */
function rootOf(term) {
  let node = numbers.get(term);
  if (node === undefined) {
    node = parents.push(-1) - 1;
    numbers.set(term, node);
  }
  while (parents[node] >= 0) node = parents[node];
  return node;
}

/**
 * @param {number} first
 * @param {number} second
 */
function unite(first, second) {
  if (first === second) return;
  const larger = parents[first] <= parents[second] ? first : second;
  const smaller = first + second - larger;
  parents[larger] += parents[smaller];
  parents[smaller] = larger;
}

function report() {
  let sets = 0;
  let largestSet = 0;
  for (const parent of parents) {
    if (parent < -1) sets++;
    largestSet = Math.max(largestSet, -parent);
  }
  console.log(JSON.stringify({ statements, terms: numbers.size, sets, largestSet }));
}

new Parser({ format: 'N-Triples' }).parse(createReadStream(process.argv[2]), (error, quad) => {
  if (error) throw error;
  if (!quad) return report();
  if (quad.predicate.value !== SAME_AS) return;
  statements++;
  unite(rootOf(quad.subject.id), rootOf(quad.object.id));
});
