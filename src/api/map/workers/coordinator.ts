import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { contactOf } from '../../../http/client.js';
import { timerDelay } from '../../../http/limits.js';
import { quotable, withoutKeys, withoutLogin } from '../../../http/secrets.js';
import { iriOfPath } from '../../../rdf/iri.js';
import { loadPolicy } from '../../../resolve/curate/policy.js';
import { localAccess } from '../../../sources/access.js';
import type { EndpointDescription } from '../../../sources/catalog/types.js';
import { ChunkQueue } from '../../../sources/redis/chunk-queue.js';
import { InputError, messageOf, UsageError } from '../../../util/errors.js';
import { loadRunCatalogs } from '../../run/environment.js';
import { POLICIES } from '../../run/options.js';
import { answerIn, type Reply } from '../../threads/reply.js';
import { type ChunkAnswer, type ChunkOptions, type ChunkRunner, stoppedAnswer, unanswered } from '../chunk.js';
import { namedFiles } from './files.js';
import { type ChunkOrder, Order } from './order.js';

/** The chunks that are queued before any worker is seen at work, and the most that memory is spent on. */
const CAPACITY = { least: 8, most: 512 };

function withoutSecrets({ login, ...endpoint }: EndpointDescription): EndpointDescription & { needsLogin: boolean } {
  const secret = endpoint.fallbacks?.find((url) => endpoint.trusted && withoutKeys(withoutLogin(url)) !== url);
  if (secret)
    throw new UsageError(`the login or key of the fallback ${quotable(secret)} cannot be passed through Redis`);
  return { ...endpoint, needsLogin: login !== undefined };
}

async function orderOf(options: ChunkOptions): Promise<Order> {
  const { policy = POLICIES[0], rules, timeout, maxAge } = options;
  // A mistake in these is reported before any worker is waited for.
  await loadPolicy(policy, rules);
  const access = localAccess(options);
  const catalogs = await loadRunCatalogs(access, options, options.signal).finally(access.close);
  return Order.parse({
    run: randomUUID(),
    options: {
      ...options,
      // JSON has no infinity.
      timeout: timeout && timerDelay(timeout) / 1000,
      maxAge: maxAge && Math.min(maxAge, Number.MAX_SAFE_INTEGER),
      contact: contactOf(options),
      cacheDirectory: access.cacheDirectory ? undefined : false,
    },
    catalogs: catalogs.map((catalog) => ({ ...catalog, endpoints: catalog.endpoints.map(withoutSecrets) })),
    files: (await namedFiles(options)).map((file) => ({ ...file, url: iriOfPath(resolve(file.path)) })),
  });
}

/** Has the workers of a Redis resolve the chunks. This process opens no source. */
export async function onWorkers(redis: string, options: ChunkOptions): Promise<ChunkRunner> {
  const { to, signal, onWarning = () => {} } = options;
  let order: Order;
  let queue: ChunkQueue;
  try {
    order = await orderOf(options);
    queue = await ChunkQueue.open(redis, onWarning, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    return { capacity: 1, answer: async ({ seeds }) => stoppedAnswer(seeds, options), close: async () => {} };
  }
  return {
    get capacity() {
      return Math.min(CAPACITY.most, CAPACITY.least + 2 * queue.active);
    },
    async answer(chunk) {
      let reply: Reply<ChunkAnswer>;
      try {
        reply = (await queue.run({ ...order, chunk } satisfies ChunkOrder, signal)) as Reply<ChunkAnswer>;
      } catch (error) {
        if (signal.aborted) return stoppedAnswer(chunk.seeds, options);
        return unanswered(chunk.seeds, to.length, `the workers could not resolve its chunk: ${messageOf(error)}`);
      }
      const answer = answerIn(reply, onWarning);
      if (options.provenanceFormat && !answer.provenance && chunk.seeds.length > 0)
        throw new InputError('a worker gave no provenance; run the same release everywhere');
      return answer;
    },
    close: () => queue.close(),
  };
}
