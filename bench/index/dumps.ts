import { join } from 'node:path';
import { filesIn } from '../../src/api/map/fingerprint.js';
import { openSnapshot } from '../../src/closure/snapshot.js';
import { inputPath } from '../support/benchmark.js';
import { type Counts, countsOf, runIndex } from './processes.js';
import { agreement, describeRun, type Row, times } from './report.js';
import type { Workspace } from './workspace.js';

const PAPER_BYTES_PER_TERM = 52;
/** Of the 23 dumps of dbpedia/links at commit 9863694. */
const EXPECTED: Counts = {
  statements: 859_267,
  pairs: 790_184,
  terms: 1_332_102,
  sets: 543_264,
  largestSet: 74,
  materialisation: 3_500_346,
  kernel: 788_838,
};

/** Real dumps: their figures, and what they take on disk. */
export async function measureDumps({ shared, folder }: Workspace): Promise<Row[]> {
  const dumps = inputPath(shared, 'data', 'dbpedia-links');
  const files = await filesIn(dumps);
  const index = join(folder, 'dumps');
  const run = await runIndex('build', index, ...files);
  const counts = await countsOf(index);
  const snapshot = await openSnapshot(index);
  const disk = snapshot.diskUse();
  await snapshot.close();
  const perTerm = disk.terms / counts.terms;
  return [
    { name: `Build of ${files.length} real dumps`, measured: describeRun(run) },
    agreement('Their figures', counts, EXPECTED, 'the reference figures'),
    {
      name: 'Disk for terms and sets',
      measured: `${perTerm.toFixed(1)} bytes a term (${(disk.total / counts.terms).toFixed(1)} for the whole index)`,
      beside: `sameAs.cc: ${PAPER_BYTES_PER_TERM}`,
      ratio: times(perTerm / PAPER_BYTES_PER_TERM),
      target: `under ${PAPER_BYTES_PER_TERM}`,
      isMet: perTerm < PAPER_BYTES_PER_TERM,
    },
  ];
}
