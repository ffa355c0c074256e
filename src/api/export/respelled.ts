import type { IndexSnapshot } from '../../closure/types.js';
import type { Respelled } from '../../closure/use/relatives.js';
import { Spool } from '../../util/spool.js';
import { TemporaryFile } from '../../util/temporary-file.js';
import { TextSet } from '../../util/text-table.js';

/** An index with more such terms than this is asked for the usual spellings of each IRI instead. */
const MAX_RELATED = 1_000_000;

type Row = [respelled: Respelled, isKeyHeld: boolean];

/** One part of the list that `relatedIn` reads. */
export function listPartOf(respelled: Respelled[], snapshot: IndexSnapshot): string {
  return JSON.stringify(respelled.map((each): Row => [each, snapshot.setIdOf(each[2]) !== undefined]));
}

/**
 * The respelled terms that share their key with another term, unless they are too many. The others join nothing, and
 * are most: a dump that writes all its IRIs in an old spelling has one for each.
 */
export async function relatedIn(parts: AsyncIterable<string[]>): Promise<Respelled[] | undefined> {
  const temporary = new TemporaryFile();
  try {
    const spool = new Spool<Row>(temporary);
    const [met, shared] = [new TextSet(), new TextSet()];
    for await (const [json] of parts) {
      spool.addBatch(json);
      for (const [[, , key], isKeyHeld] of JSON.parse(json) as Row[]) if (isKeyHeld || !met.add(key)) shared.add(key);
    }
    const related: Respelled[] = [];
    for (const [each] of spool.rows()) if (shared.has(each[2]) && related.push(each) > MAX_RELATED) return undefined;
    return related;
  } finally {
    temporary.close();
  }
}
