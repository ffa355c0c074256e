import { hostname } from 'node:os';
import { LRUCache } from 'lru-cache';
import { isHttp } from '../../../rdf/iri.js';
import { describeEndpoint } from '../../../sources/catalog/endpoint.js';
import type { Catalog } from '../../../sources/catalog/types.js';
import type { ChunkHandler } from '../../../sources/redis/chunk-queue.js';
import { InputError } from '../../../util/errors.js';
import { ThreadPool } from '../../threads/pool.js';
import type { Reply } from '../../threads/reply.js';
import type { ChunkAnswer } from '../chunk.js';
import type { ChunkTask } from '../thread.js';
import { type FileOption, flagOf, type NamedFile, namedFiles } from './files.js';
import { ChunkOrder, type Order } from './order.js';

const REMEMBERED_RUNS = 32;

/** What a worker was started with. */
type OwnSources = Partial<Record<FileOption | 'endpoints', string[]>> & { redis: string };

function withOwnLogins(catalogs: Order['catalogs'], { endpoints = [], data = [] }: OwnSources): Catalog[] {
  const own = [...endpoints, ...data.filter(isHttp)].map((text) => describeEndpoint(text, true));
  return catalogs.map((catalog) => ({
    ...catalog,
    endpoints: catalog.endpoints.map(({ needsLogin, ...endpoint }) => {
      if (!needsLogin) return endpoint;
      const login = own.find((each) => each?.login && each.url === endpoint.url)?.login;
      if (login) return { ...endpoint, login };
      throw new InputError(
        `it lacks the login or key for ${endpoint.url}, which is not passed through Redis; give every worker that address with --endpoint`,
      );
    }),
  }));
}

function ownCopyOf({ option, url, digest }: Order['files'][number], own: NamedFile[]): NamedFile {
  const copy = own.find((file) => file.option === option && file.digest === digest);
  if (copy) return copy;
  throw new InputError(`it has no file with the content of ${url}; give every worker a copy with ${flagOf(option)}`);
}

/** Resolves the chunks that a worker takes, on threads, so that its own thread is free to keep its locks. */
export class WorkerChunks implements ChunkHandler {
  readonly #own: OwnSources;
  readonly #pool: ThreadPool<ChunkTask, ChunkAnswer>;
  /** Files are hashed again for each run, since they may change while the worker lives. */
  readonly #filesByRun = new LRUCache<string, Promise<NamedFile[]>>({ max: REMEMBERED_RUNS });

  constructor(
    own: OwnSources,
    readonly concurrency: number,
  ) {
    this.#own = own;
    this.#pool = new ThreadPool('map', concurrency);
  }

  async answer(payload: unknown, signal: AbortSignal): Promise<Reply<ChunkAnswer>> {
    try {
      const { data: order } = ChunkOrder.safeParse(payload);
      if (!order) throw new InputError('it cannot read the job; run the same release everywhere');
      return await this.#answer(order, signal);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { refusal: `a worker on ${hostname()} refused a chunk: ${error.message}` };
    }
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #answer(
    { run, options, catalogs, files, chunk }: ChunkOrder,
    signal: AbortSignal,
  ): Promise<Reply<ChunkAnswer>> {
    const hashing = this.#filesByRun.get(run) ?? namedFiles(files.length > 0 ? this.#own : {});
    this.#filesByRun.set(run, hashing);
    const own = await hashing;
    const copies = files.map((file) => ownCopyOf(file, own));
    const pathsOf = (option: FileOption): string[] =>
      copies.flatMap((copy) => (copy.option === option ? copy.path : []));
    const whole: ChunkTask['options'] = {
      ...options,
      data: pathsOf('data'),
      indexes: pathsOf('indexes'),
      authorities: pathsOf('authorities'),
      rules: pathsOf('rules'),
      decisions: pathsOf('decisions').at(0),
      // Workers keep their copies in different places, and the user knows only the coordinator's.
      fileUrls: new Map(copies.map(({ path }, place) => [path, files[place].url])),
      loadedCatalogs: withOwnLogins(catalogs, this.#own),
      redis: this.#own.redis,
      isWorker: true,
    };
    return this.#pool.run({ run, options: whole, chunk }, signal);
  }
}
