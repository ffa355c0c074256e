import { mebibytes } from '../support/markdown.js';
import { LinkSet } from './links.js';
import { countsOf, generate } from './processes.js';
import { agreement, count, describeRun, type Row, times } from './report.js';
import { MEMORY_CAP_MEBIBYTES, type Workspace } from './workspace.js';

const TARGET_GROWTH = 13;
const PAPER_LINKS = 559_000_000;
const PAPER_MINUTES = 300;

/** Ten times the links under the same memory cap. */
export async function measureScale(workspace: Workspace): Promise<Row[]> {
  const small = await workspace.small();
  const { path, links, run } = await workspace.large();
  const growth = run.seconds / small.run.seconds;
  const peak = run.peakMemoryBytes ?? Number.NaN;
  const capShare = peak / 2 ** 20 / MEMORY_CAP_MEBIBYTES;
  // Each further factor of ten is taken to cost what the measured one did, and never less than ten times.
  const minutes = (run.seconds * Math.max(growth, 10) ** Math.log10(PAPER_LINKS / links)) / 60;
  const { terms, largeSetSize } = new LinkSet(links);
  const expected = { statements: links, terms, largestSet: largeSetSize };
  return [
    {
      name: `${count(links)} links, streamed`,
      measured: describeRun(run),
      beside: `${count(small.links)} links: ${describeRun(small.run)}`,
      ratio: times(growth),
      target: `at most ${TARGET_GROWTH} ×`,
      isMet: growth <= TARGET_GROWTH,
    },
    {
      name: 'Its peak resident memory',
      measured: `${mebibytes(peak)} MiB`,
      beside: `\`--memory ${MEMORY_CAP_MEBIBYTES}\``,
      ratio: times(capShare),
      target: 'under the cap',
      isMet: capShare < 1,
    },
    agreement('Its figures', await countsOf(path), expected, 'the generator'),
    {
      name: `The generator alone, ${count(small.links)} links`,
      measured: describeRun({ seconds: await generate(small.links) }),
    },
    {
      name: `${count(PAPER_LINKS)} links, extrapolated`,
      measured: `${minutes.toFixed(0)} min`,
      beside: `sameAs.cc, as published, on other hardware: about ${PAPER_MINUTES} min`,
      ratio: `${times(PAPER_MINUTES / minutes)} as fast`,
    },
  ];
}
