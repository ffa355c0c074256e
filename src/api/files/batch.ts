import { isHttp } from '../../rdf/iri.js';
import type { Decisions } from '../../resolve/curate/decisions.js';
import { loadPolicy } from '../../resolve/curate/policy.js';
import { Chunking, wholeChunk } from '../../resolve/files/chunks.js';
import { StatementGroups } from '../../resolve/files/groups.js';
import { SpooledFile } from '../../resolve/files/spooled-file.js';
import type { Plan } from '../../resolve/lookup/plan.js';
import { mergeReports } from '../../resolve/lookup/source-statuses.js';
import type { FilesOutcome } from '../../resolve/types.js';
import { StatementBudget } from '../../sources/statement-budget.js';
import { unique } from '../../util/collections.js';
import { messageOf, UsageError } from '../../util/errors.js';
import { count } from '../../util/format.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { openChunkEnvironment } from '../run/chunk-environment.js';
import { loadDecisions, withDeadline } from '../run/context.js';
import { checkOptions, hasSources, POLICIES, type RunOptions, type SourceOptions } from '../run/options.js';
import { checkThreads } from '../threads/count.js';
import type { JudgedChunk, Purpose } from './judge.js';
import { judgeApart, judgeBySearch, judgeHere, type ReadFiles } from './runners.js';

/** Each judging has a fixed cost, and a larger graph is slower to collect as garbage. */
const STATEMENTS_PER_CHUNK = 10_000;
/** A search makes a note for each IRI that the sources spell otherwise. */
const MAX_NOTES = 100;

/** The options of a call that judges the links of the user's own files. With no source, nothing is contacted. */
export interface FilesOptions
  extends SourceOptions,
    Pick<RunOptions, 'policy' | 'rules' | 'decisions' | 'maxIris' | 'deadline' | 'signal' | 'onProgress'> {
  /** The threads that judge, where the files are the only sources. Default: up to one for each core, for large files. */
  threads?: number;
  /** @internal The statements at which a chunk is full. */
  chunkSize?: number;
}

/** A run over the user's own files, which are opened and read before they are judged. */
export interface FilesBatch {
  plan: Plan;
  decisions: Decisions | undefined;
  /** Whether other sources will be searched. */
  searches: boolean;
  open(path: string): SpooledFile;
  /** Judges all links, and gives `receive` each chunk's. Call it once. */
  judge(purpose: Purpose, receive: (chunk: JudgedChunk) => void): Promise<FilesOutcome>;
}

/** Goes through the chunks until the run is stopped, and sums up how they fared. */
async function collect(
  chunks: AsyncIterable<JudgedChunk> | Iterable<JudgedChunk>,
  total: number,
  { policy, signal }: { policy: string; signal: AbortSignal },
  receive: (chunk: JudgedChunk) => void,
): Promise<FilesOutcome> {
  const all: Omit<FilesOutcome, 'complete'> = { incompleteBecause: [], policy, sources: [], notes: [] };
  let left = total;
  for await (const chunk of chunks) {
    receive(chunk);
    all.incompleteBecause = unique(all.incompleteBecause.concat(chunk.incompleteBecause));
    all.notes = unique(all.notes.concat(chunk.notes))
      .sort()
      .slice(0, MAX_NOTES + 1);
    all.sources = mergeReports(all.sources.concat(chunk.sources));
    if (--left === 0 || !signal.aborted) continue;
    const stopped = `the run was stopped: ${messageOf(signal.reason)}`;
    const unjudged = `the links of ${count(left, 'chunk')} out of ${total} were not judged`;
    all.incompleteBecause = unique([stopped, ...all.incompleteBecause, unjudged]);
    break;
  }
  if (all.notes.length > MAX_NOTES) all.notes[MAX_NOTES] = 'further notes are left out';
  return { complete: all.incompleteBecause.length === 0, ...all };
}

/** Opens a run and calls `use`. What does not fit in memory goes to `temporary`. */
export async function withFiles<Result>(
  given: FilesOptions,
  temporary: TemporaryFile,
  use: (batch: FilesBatch) => Promise<Result>,
): Promise<Result> {
  checkOptions(given);
  checkThreads(given.threads);
  const { rules, keys, dereference, onWarning: warn = () => {} } = given;
  return withDeadline(given, async (signal, endsAt) => {
    const environment = await openChunkEnvironment({ ...given, hasOwnFiles: true }, signal);
    try {
      const { plan, recorded } = environment;
      const { name: policy } = await loadPolicy(given.policy ?? recorded.policy ?? POLICIES[0], rules);
      const decisions = await loadDecisions(given, plan);
      const searches = Boolean(hasSources(given) || keys || dereference);
      // Keys and the user's rules may look across sets, and the paper's rules spare the seeds of a search.
      const isWhole = Boolean(recorded.keys || rules?.length || (searches && policy === 'paper'));
      const budget = new StatementBudget();
      const groups = new StatementGroups(temporary, plan);
      const files: SpooledFile[] = [];
      const open = (path: string): SpooledFile => {
        if (isHttp(path))
          throw new UsageError('the links to judge must be in local files; give an address with --data');
        const reading = { plan, groups, budget: isWhole ? budget : undefined, warn, signal: given.signal };
        return files[files.push(new SpooledFile(path, files.length, reading)) - 1];
      };
      const judge: FilesBatch['judge'] = async (purpose, receive) => {
        const read: ReadFiles = {
          environment,
          options: { ...given, purpose, signal, endsAt, loadedDecisions: decisions },
          files: files.map(({ info, problem }) => ({ info, problem })),
          temporary,
        };
        if (isWhole)
          return collect([await judgeHere(read, wholeChunk(groups, decisions))], 1, { policy, signal }, receive);
        for (const { subject, object } of decisions?.pins ?? []) groups.link(subject, object);
        const size = given.chunkSize ?? STATEMENTS_PER_CHUNK;
        const chunking = new Chunking(groups, { size, limit: budget.limit, signal: given.signal });
        const chunks = (searches ? judgeBySearch : judgeApart)(read, chunking);
        return collect(chunks, chunking.ends.length, { policy, signal }, receive);
      };
      return await use({ plan, decisions, searches, open, judge });
    } finally {
      await environment.close();
    }
  });
}
