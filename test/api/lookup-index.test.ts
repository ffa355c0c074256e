import { describe, expect, it } from 'vitest';
import { lookupEach, lookupIndex } from '../../src/api/lookup-index.js';
import { openSnapshot } from '../../src/closure/snapshot.js';
import { SetFinder } from '../../src/closure/use/finder.js';
import { builtInRegistry } from '../../src/rdf/authorities/registry.js';
import { streamSeeds } from '../../src/rdf/seeds/stream.js';
import { formatLookup } from '../../src/report/closure/lookup.js';
import { RecentCache } from '../../src/util/recent-cache.js';
import { gather, indexOf } from '../support/closure-index.js';
import { iri, links, SAME, samelive, short } from '../support/web.js';

async function* chunks(...parts: (string | Buffer)[]) {
  for (const part of parts) yield Buffer.from(part);
}
const streamed = async (...parts: (string | Buffer)[]) =>
  (await gather(streamSeeds(chunks(...parts), 'list'))).flat().map((seed) => short(seed.iri));

describe('lookupIndex', () => {
  it('gives each seed one set, and an unknown IRI a set with no id', async () => {
    const { sets } = await lookupIndex(await indexOf(links('c1>b1 b1>a1 a2>b2')), ['c1', 'z9', 'b1', 'c1'].map(iri));
    expect(sets).toEqual([
      {
        id: expect.stringMatching(/^[0-9a-f]{16}$/),
        canonical: iri('a1'),
        seeds: ['c1', 'b1'].map(iri),
        members: ['a1', 'b1', 'c1'].map(iri),
        ids: {},
      },
      { id: null, canonical: iri('z9'), seeds: [iri('z9')], members: [iri('z9')], ids: {} },
    ]);
  });

  it('keeps literals and blank nodes as members, and never as the canonical one', async () => {
    const index = await indexOf(`_:x ${SAME} "a" .\n_:x ${SAME} <urn:isbn:12345678901234567890123456789> .\n`);
    const [set] = (await lookupIndex(index, 'urn:isbn:12345678901234567890123456789')).sets;
    expect(set.members).toEqual(['"a"', expect.stringMatching(/^_:/), set.seeds[0]]);
    expect(set.canonical).toBe(set.seeds[0]);
  });

  it('reads CURIEs, page addresses and other spellings', async () => {
    const stored = 'http://dbpedia.org/resource/Zürich';
    const index = await indexOf(`<${stored}> ${SAME} <${iri('a1')}> .\n`);
    const respelled = 'https://dbpedia.org/resource/Z%C3%BCrich';
    const seeds = ['dbr:Zürich', 'https://dbpedia.org/page/Zürich', respelled];
    expect((await lookupIndex(index, seeds, { prefer: ['dbr:'] })).sets).toMatchObject([
      { canonical: stored, seeds: [stored, respelled], members: [iri('a1'), stored, respelled] },
    ]);
    expect((await lookupIndex(index, respelled, { exact: true })).sets[0].id).toBeNull();
  });

  it('stops when aborted', async () => {
    const index = await indexOf(links('a1>b1'));
    const signal = AbortSignal.abort(new Error('enough'));
    await expect(lookupIndex(index, iri('a1'), { signal })).rejects.toThrow('enough');
    await expect(gather(lookupEach(index, [iri('a1')], { signal }))).rejects.toThrow('enough');
  });
});

describe('a stream of seeds', () => {
  it('is answered before the next line is read', async () => {
    const events: string[] = [];
    async function* typed() {
      for (const name of ['b1', 'z9']) {
        events.push(`asked ${name}`);
        yield Buffer.from(`${iri(name)}\n`);
      }
    }
    const snapshot = await openSnapshot(await indexOf(links('a1>b1')));
    const blocks = formatLookup(new SetFinder(snapshot, builtInRegistry()), streamSeeds(typed(), 'list'), {
      format: 'ndjson',
    });
    for await (const block of blocks) events.push(short(JSON.parse(block).canonical));
    await snapshot.close();
    expect(events).toEqual(['asked b1', 'a1', 'asked z9', 'z9']);
  });

  it('may have a heading, comments, repeats, any line ends, and cuts anywhere', async () => {
    const text = `\uFEFFiri\r\n# some\r\n<${iri('a1')}>\r\n\r\n${iri('b1')} # why\r${iri('a1')}`;
    expect(await streamed(text.slice(0, 20), text.slice(20))).toEqual(['a1', 'b1', 'a1']);
    expect(await streamed(Buffer.from(text, 'utf16le'))).toEqual(['a1', 'b1', 'a1']);
  });

  it('names a bad line, and refuses a table', async () => {
    await expect(streamed(`${iri('a1')}\nParis\n`)).rejects.toThrow('list:2: "Paris" is not an IRI');
    await expect(streamed(`iri,label\n${iri('a1')},one\n`)).rejects.toThrow('pass --column');
  });

  it('gives a row for each line through the command', async () => {
    const index = await indexOf(links('a1>b1'));
    const input = ['a1', 'z9', 'b1'].map(iri).join('\n');
    const { stdout, code } = await samelive(['index', 'lookup', index, '--seeds', '-', '--format', 'tsv', '--ids'], {
      input,
    });
    expect(short(stdout)).toMatch(/^seed\tid\na1\t([0-9a-f]{16})\nz9\t\nb1\t\1\n$/);
    expect(code).toBe(0);
  });
});

it('the cache forgets what is not used, and keeps what is', () => {
  const cache = new RecentCache<number>(4);
  cache.set('used', -1);
  for (let number = 0; number < 10; number++) {
    cache.set(String(number), number);
    expect(cache.get('used')).toBe(-1);
  }
  expect([cache.get('0'), cache.get('9')]).toEqual([undefined, 9]);
});
