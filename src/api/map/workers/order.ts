import { z } from 'zod';
import { isIri } from '../../../rdf/iri.js';
import { POLICIES } from '../../run/options.js';
import { FILE_OPTIONS } from './files.js';

// What goes through Redis for a chunk. Parsing drops every other field, so no job can name a path on a worker.

const texts = z.array(z.string());
const address = z.string().regex(/^https?:/i);
const fileAddress = z.string().startsWith('file:').refine(isIri);

const Endpoint = z.object({
  url: address,
  /** Set where the user wrote a password or a key in the address. The worker must have its own. */
  needsLogin: z.boolean().optional(),
  title: z.string().optional(),
  kind: z.enum(['sparql', 'document', 'documents', 'fragments']).optional(),
  fallbacks: z.array(address).optional(),
  available: z.boolean().optional(),
  maxConcurrentRequests: z.number().optional(),
  secondsBetweenRequests: z.number().optional(),
  maxDocuments: z.number().optional(),
  defaultGraphOnly: z.boolean().optional(),
  identityPredicates: texts.optional(),
  identityNamespaces: texts.optional(),
  uriSpaces: texts.optional(),
  objectSpaces: texts.optional(),
  trusted: z.boolean(),
});

/** What all the chunks of a run have in common. */
export const Order = z.object({
  run: z.string(),
  options: z.object({
    to: texts,
    rows: z.int().optional(),
    provenanceFormat: z.enum(['trig', 'nq']).optional(),
    policy: z.enum(POLICIES).optional(),
    predicates: texts.optional(),
    keys: z.boolean().optional(),
    dereference: z.boolean().optional(),
    content: z.boolean().optional(),
    maxIris: z.int().positive().optional(),
    maxAge: z.number().optional(),
    batchSize: z.int().positive().optional(),
    timeout: z.number().positive().optional(),
    contact: z.string().optional(),
    allowPrivate: z.boolean().optional(),
    cacheDirectory: z.literal(false).optional(),
  }),
  /** As the coordinator has read them, so that all chunks ask the same endpoints. */
  catalogs: z.array(
    z.object({
      location: z.string(),
      format: z.string(),
      incomplete: z.string().optional(),
      endpoints: z.array(Endpoint),
    }),
  ),
  /** `url` is for messages, reports and provenance. A worker finds its own copy by the digest. */
  files: z.array(z.object({ option: z.enum(FILE_OPTIONS), url: fileAddress, digest: z.string() })),
});
export type Order = z.infer<typeof Order>;

export const ChunkOrder = Order.extend({
  chunk: z.object({ seeds: z.array(z.object({ iri: z.string(), given: z.string() })), wantsHints: z.boolean() }),
});
export type ChunkOrder = z.infer<typeof ChunkOrder>;
