// `node comunica.js ENDPOINTS_FILE SEED SECONDS` prints what a federated property path finds in that time.
import { readFileSync } from 'node:fs';
import { QueryEngine } from '@comunica/query-sparql';

const [endpointsFile, seed, seconds] = process.argv.slice(2);
setTimeout(() => process.exit(), Math.max(0, Number(seconds) * 1000 - performance.now())).unref();

// Naming the type spares Comunica a request for each endpoint's service description.
const [first, ...others] = readFileSync(endpointsFile, 'utf8')
  .trim()
  .split('\n')
  .map((value) => ({ type: 'sparql', value }));
const query = `PREFIX owl: <http://www.w3.org/2002/07/owl#>
  SELECT DISTINCT ?other WHERE { <${seed}> (owl:sameAs|^owl:sameAs)* ?other }`;
for await (const bindings of await new QueryEngine().queryBindings(query, { sources: [first, ...others] })) {
  const other = bindings.get('other');
  if (other?.termType === 'NamedNode') console.log(other.value);
}
