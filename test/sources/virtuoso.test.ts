import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeWithVirtuoso, startVirtuoso } from '../support/virtuoso.js';
import { iri, links, run, SAME } from '../support/web.js';

const NAMES = ['é', 'ü', 'Ж', 'ש', '語', '𐍃', 'z', 'A', '%C3%A9'];
const LEAVES = NAMES.flatMap((name) => [1, 2, 3, 4].map((number) => `b_${name}${number}`));
const FAR = NAMES.map((name) => `c_${name}`);
const DATA = [
  links(LEAVES.map((leaf) => `a1>${leaf}`).join(' ')),
  links(NAMES.map((name) => `c_${name}>b_${name}1`).join(' ')),
  `<${iri('d1')}> ${SAME} "${iri('b_z1')}" .\n`,
  `<${iri('d2')}> ${SAME} "${iri('b_z2')}"^^<http://www.w3.org/2001/XMLSchema#string> .\n`,
  `<${iri('d3')}> ${SAME} "${iri('b_é3')}" .\n`,
].join('');

describeWithVirtuoso('a real Virtuoso', () => {
  const servers = new Map();
  beforeAll(async () => {
    for (const maxRows of [10, 10_000]) servers.set(maxRows, await startVirtuoso({ nquads: DATA, maxRows }));
  });
  afterAll(() => Promise.all([...servers.values()].map((server) => server.close())));

  test.each([10, 10_000])(
    'gives everything, non-ASCII IRIs and strings included, under a cap of %i rows',
    async (cap) => {
      const result = await run('a1', { endpoints: [servers.get(cap).url] });
      expect(result).toMatchObject({
        members: ['a1', ...LEAVES, ...FAR, 'd1', 'd2', 'd3'].sort().join(' '),
        sources: [{ status: 'ok' }],
      });
    },
  );
});
