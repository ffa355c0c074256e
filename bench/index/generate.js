// `node generate.js LINKS [SEED]` writes that many owl:sameAs statements to stdout, as N-Triples.
import { LinkSet, SAME_AS, SEED } from './links.js';
import { Phrases, writeIri } from './names.js';

const LINKS_PER_WRITE = 4096;
const MAX_LINE_BYTES = 256;
const PUNCTUATION = new Phrases(['<', `> <${SAME_AS}> <`, '> .\n']);

const set = new LinkSet(Number(process.argv[2]), Number(process.argv[3] ?? SEED));
const bytes = new Uint8Array(LINKS_PER_WRITE * MAX_LINE_BYTES);
const output = new DataView(bytes.buffer);

/** @param {number} first */
function fill(first) {
  const end = Math.min(first + LINKS_PER_WRITE, set.links);
  let at = 0;
  for (let position = first; position < end; position++) {
    set.select(position);
    at = writeIri(set.subject, set.seed, output, PUNCTUATION.write(0, output, at));
    at = writeIri(set.object, set.seed, output, PUNCTUATION.write(1, output, at));
    at = PUNCTUATION.write(2, output, at);
  }
  return bytes.subarray(0, at);
}

// A reader that stops early reports its own reason.
process.stdout.on('error', () => process.exit(1));
for (let first = 0; first < set.links; first += LINKS_PER_WRITE) {
  await new Promise((resolve) => process.stdout.write(fill(first), resolve));
}
