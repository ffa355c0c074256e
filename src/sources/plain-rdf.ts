import { Writer } from 'n3';
import type { HttpResponse } from '../http/types.js';
import { parseRdf } from '../rdf/read.js';

/**
 * A document from the web in a form that Comunica can be trusted with. Its own parsers go by the content type, which
 * is often wrong, fail a whole document for one bad line, and put no limit on XML entities.
 */
export async function toPlainRdf({ url, headers, body }: HttpResponse): Promise<{ body: Buffer; type: string }> {
  const mediaType = headers['content-type'];
  const start = body.toString('utf8', 0, 2000).trimStart();
  // JSON-LD may need remote contexts, which Comunica fetches.
  if (/^(?:\{\s*"|\[\s*\{)/.test(start)) return { body, type: 'application/ld+json' };
  if (/<(?:!doctype html|html)[\s>]/i.test(start)) throw new Error('answered with an HTML page, not RDF');
  const writer = new Writer({ format: 'N-Quads' });
  const lines: string[] = [];
  await parseRdf(body, {
    name: url,
    baseIri: url,
    mediaType,
    onQuad: ({ subject, predicate, object, graph }) =>
      lines.push(writer.quadToString(subject, predicate, object, graph)),
  });
  return { body: Buffer.from(lines.join('')), type: 'application/n-quads' };
}
