import type { Registry } from '../../rdf/authorities/registry.js';
import { asIri } from '../../rdf/terms.js';
import { MemorySource } from '../../sources/memory.js';
import type { Question, Receive } from '../../sources/types.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import type { Chunking } from './chunks.js';
import type { FileRow } from './groups.js';
import type { FileState } from './spooled-file.js';

/** Has the statements about some terms added to it before it answers. */
class LoadingSource extends MemorySource {
  load?: (terms: string[]) => void;

  override ask(question: Question, terms: string[], receive: Receive): Promise<void> {
    this.load?.(terms);
    return super.ask(question, terms, receive);
  }
}

/** The user's files as the sources of one chunk's run. */
export class ChunkSources {
  readonly files: LoadingSource[];
  /** The IRIs that a search starts from, besides those of the links. */
  readonly unlinked: string[] = [];

  constructor(states: FileState[], registry: Registry, rows: Iterable<FileRow> = []) {
    this.files = states.map(({ info, problem }) => Object.assign(new LoadingSource(info, registry), { problem }));
    for (const row of rows) this.add(row);
  }

  add(row: FileRow): void {
    if (row.length === 2) this.unlinked.push(row[1]);
    else this.files[row[0]].statements.push([row[1], row[2], row[3]]);
  }
}

/** The rows on disk by their group, for runs in which other sources may lead from one group to any other. */
export class StoredGroups {
  readonly #chunking: Chunking;
  readonly #spool: Spool<FileRow>;

  private constructor(chunking: Chunking, file: TemporaryFile) {
    this.#chunking = chunking;
    this.#spool = new Spool(file);
  }

  static async of(chunking: Chunking, file: TemporaryFile): Promise<StoredGroups> {
    const stored = new StoredGroups(chunking, file);
    await chunking.eachRow((row, group) => stored.#spool.add(row, group));
    return stored;
  }

  /** Sources that start with the groups of a chunk, and take in any other when they are asked about it. */
  sourcesFor(chunk: number, states: FileState[], registry: Registry): ChunkSources {
    const { groups, ends } = this.#chunking;
    const sources = new ChunkSources(states, registry);
    const loaded = new Set<number>();
    const load = (group: number | undefined): void => {
      if (group === undefined || loaded.has(group)) return;
      loaded.add(group);
      for (const row of this.#spool.rows(group)) sources.add(row);
    };
    for (let group = ends[chunk - 1] ?? 0; group < ends[chunk]; group++) if (groups.workIn(group) > 0) load(group);
    const asked = new Set<string>();
    for (const file of sources.files) {
      file.load = (terms) => {
        for (const term of terms) if (asked.size < asked.add(term).size) load(groups.groupOf(asIri(term) ?? term));
      };
    }
    return sources;
  }
}
