import type { Quad } from '@rdfjs/types';
import { JsonLdParser } from 'jsonld-streaming-parser';
import { InputError, messageOf } from '../../errors.js';
import { type Chunks, tooLarge } from '../../input/bytes.js';
import { countLineEnds } from '../../input/decode.js';
import { excerpt } from '../../input/excerpt.js';
import { MAX_TEXT_BYTES, parseJson } from '../../input/text.js';
import { scopedFactory } from './factory.js';
import type { Reading } from './reading.js';

export async function readJsonLd(chunks: Chunks<string>, reading: Reading): Promise<void> {
  let text = '';
  for await (const chunk of chunks) {
    text += chunk;
    if (text.length > MAX_TEXT_BYTES) throw tooLarge(reading.name, MAX_TEXT_BYTES);
  }
  parseJson(text, reading.name);
  const dataFactory = scopedFactory(reading.scope);
  let remote: string | undefined;
  const load = (url: string) => {
    remote = url;
    return Promise.reject(new Error('remote context'));
  };
  const parser = new JsonLdParser({ dataFactory, baseIRI: reading.baseIri, documentLoader: { load } });
  const quads: Quad[] = [];
  try {
    await new Promise((resolve, reject) =>
      parser
        .on('data', (quad) => quads.push(quad))
        .on('error', reject)
        .on('end', resolve)
        .end(text),
    );
  } catch (error) {
    const problem = remote ? `the remote context ${excerpt(remote)} is never fetched` : messageOf(error);
    throw new InputError(problem, { file: reading.name, line: 1 + countLineEnds(text, text.indexOf(remote ?? '')) });
  }
  for (const quad of quads) reading.accept(quad, dataFactory);
}
