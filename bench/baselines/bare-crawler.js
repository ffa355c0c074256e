// `node bare-crawler.js ENDPOINTS_FILE SEEDS_FILE` prints the owl:sameAs closure of the seeds, one IRI a line.
// It stands for the cost of the network alone, so it has no checks, store, rules or manners.
import { readFileSync } from 'node:fs';

const SAME_AS = '<http://www.w3.org/2002/07/owl#sameAs>';
const DIRECTIONS = [`?known ${SAME_AS} ?other`, `?other ${SAME_AS} ?known`];

/** @typedef {{ results: { bindings: { other: { type: string, value: string } }[] } }} Results */

/**
 * @param {string} endpoint
 * @param {string} body
 */
async function ask(endpoint, body) {
  const headers = { accept: 'application/sparql-results+json', 'content-type': 'application/x-www-form-urlencoded' };
  const response = await fetch(endpoint, { method: 'POST', headers, body });
  const { results } = /** @type {Results} */ (await response.json());
  return results.bindings.filter(({ other }) => other.type === 'uri').map(({ other }) => other.value);
}

const [endpoints, seeds] = process.argv.slice(2).map((file) => readFileSync(file, 'utf8').trim().split('\n'));
const found = new Set(seeds);
let frontier = seeds;
while (frontier.length > 0) {
  const values = `VALUES ?known { ${frontier.map((iri) => `<${iri}>`).join(' ')} }`;
  const queries = DIRECTIONS.map((pattern) => `SELECT ?known ?other WHERE { ${values} ${pattern} }`);
  const bodies = queries.map((query) => new URLSearchParams({ query }).toString());
  const answers = await Promise.all(endpoints.flatMap((endpoint) => bodies.map((body) => ask(endpoint, body))));
  frontier = [...new Set(answers.flat())].filter((iri) => !found.has(iri));
  for (const iri of frontier) found.add(iri);
}
console.log([...found].join('\n'));
