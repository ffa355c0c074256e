import type { Triple } from '../../closure/use/judging.js';
import { isNamed } from '../../closure/use/terms.js';
import { CurieMap, sssomPieces } from '../../rdf/sssom/write.js';
import type { Warn } from '../../util/errors.js';
import { count } from '../../util/format.js';

const HEADER = ['subject_id', 'predicate_id', 'object_id', 'mapping_justification'];

/** Yields an SSSOM file. `pairs` is read twice. */
export function sssomLines(pairs: () => Iterable<Triple>, justification: string, warn?: Warn): Iterable<string> {
  const curies = new CurieMap();
  let unnamed = 0;
  function* rows(): Generator<string[]> {
    yield HEADER;
    for (const triple of pairs()) {
      if (isNamed(triple[0]) && isNamed(triple[2])) yield [...triple.map((iri) => curies.curie(iri)), justification];
      else unnamed++;
    }
  }
  return sssomPieces(curies, rows, () => {
    if (unnamed > 0) warn?.(`left out ${count(unnamed, 'link')} with a literal or a blank node, which have no CURIE`);
    return undefined;
  });
}
