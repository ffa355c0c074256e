import { QueryEngine } from '@comunica/query-sparql';
import { expect, test } from 'vitest';
import { iri, server } from '../support/web.js';
import { service } from './support.js';

const MEMBERS = 'SELECT ?member WHERE { GRAPH <urn:samelive:result> { ?member <urn:samelive:confidence> ?value } }';

async function sparql(options = {}) {
  const started = await service(options);
  const path = `${await started.job('a1')}/sparql`;
  return { ...started, path, ask: (query: string, headers = {}) => started.get(path, { query }, headers) };
}

test('Comunica can query a run, with or without being told that it is an endpoint', async () => {
  const { url, path } = await sparql();
  for (const source of [{ type: 'sparql', value: url + path }, url + path]) {
    const rows = await (await new QueryEngine().queryBindings(MEMBERS, { sources: [source] })).toArray();
    expect(rows.map((row) => row.get('member')?.value).sort()).toEqual(['a1', 'b1', 'c1'].map(iri));
  }
});

test('the three ways to send a query agree', async () => {
  const { url, path, ask, post } = await sparql();
  const query = `${MEMBERS} ORDER BY ?member`;
  const expected = await (await ask(query)).json();
  expect(expected.results.bindings).toHaveLength(3);
  expect(await (await post(path, new URLSearchParams({ query }))).json()).toEqual(expected);
  const headers = { 'content-type': 'application/sparql-query' };
  expect(await (await fetch(url + path, { method: 'POST', headers, body: query })).json()).toEqual(expected);
});

test('results come in the accepted format, over the dataset asked for', async () => {
  const { ask, json, path } = await sparql();
  expect(await (await ask(MEMBERS, { accept: 'application/sparql-results+json;q=0.5, text/csv' })).text()).toMatch(
    /^member\r\n/,
  );
  const triples = await ask('CONSTRUCT WHERE { ?s sl:confidence ?o }', { accept: 'application/n-triples' });
  expect((await triples.text()).trim().split('\n')).toHaveLength(3);
  const query = 'ASK { ?s sl:confidence ?o }';
  expect((await json(path, { query })).boolean).toBe(true);
  expect((await json(path, { query, 'default-graph-uri': 'urn:samelive:result' })).boolean).toBe(true);
  expect((await json(path, { query, 'default-graph-uri': 'urn:samelive:run' })).boolean).toBe(false);
});

test('updates, LOAD and SERVICE are refused, and nothing is fetched', async () => {
  let requests = 0;
  const other = await server(({ response }) => response.end(String(++requests)));
  const { ask, post, path } = await sparql();
  for (const query of [
    'DROP ALL',
    `LOAD <${other.url}>`,
    `SELECT * { SERVICE <${other.url}> { ?s ?p ?o } }`,
    `SELECT * { service silent <${other.url}> { ?s ?p ?o } }`,
    'SELECT nonsense',
  ]) {
    expect((await ask(query)).status, query).toBe(400);
  }
  expect((await post(path, new URLSearchParams({ update: 'DROP ALL' }))).status).toBe(400);
  expect((await ask(`SELECT * FROM <${other.url}> { ?s ?p ?o }`)).status).toBe(200);
  expect(requests).toBe(0);
  const harmless = await ask('ASK { ?service ?p ?load FILTER (?p != sd:Service && ?load != "SERVICE") } # DROP');
  expect((await harmless.json()).boolean).toBe(true);
});

test('a query that runs too long is ended, and the next one is answered', async () => {
  const { ask } = await sparql({ queryTimeout: 1 });
  const patterns = Array.from({ length: 8 }, (_, n) => `?s${n} ?p${n} ?o${n} .`).join(' ');
  const endless = await ask(`SELECT (COUNT(*) AS ?n) { ${patterns} }`);
  expect([endless.status, await endless.json()]).toEqual([422, { error: 'the query passed the limit of 1 s' }]);
  expect((await ask(MEMBERS)).status).toBe(200);
});

test('too large a result is refused', async () => {
  const { ask } = await sparql({ maxResult: 0.001 });
  expect((await ask('SELECT * { ?s ?p ?o }')).status).toBe(422);
  expect((await ask('SELECT * { ?s ?p ?o } LIMIT 1')).status).toBe(200);
});
