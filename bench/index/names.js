// Spells numbered terms as IRIs. Plain JavaScript, so that the generator starts without a loader.

/** Terms are numbered below this. */
export const MAX_TERMS = 2 ** 30;

const SYLLABLES =
  'an bel cor da el fen gar hol in jo ka lin mar no or pe qui ros san ta ul ver wes xi yor zan bri cha dor ett ford ton';
const HOSTS = 'encyclopedia gazetteer authorities catalogue biodiversity statistics musicbase proteins';
const PATHS = ['en/resource', 'de/resource', 'fr/resource', 'id/entity', 'record', 'id'];
const HEXADECIMAL = Buffer.from('0123456789abcdef');

/**
 * Scatters 32 bits, one to one.
 * @param {number} value
 */
export function mix(value) {
  let mixed = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

/**
 * Shuffles the numbers below 2 to the power of `bits`.
 * @param {number} value
 * @param {number} bits
 * @param {number} seed
 */
export function shuffle(value, bits, seed) {
  const mask = -1 >>> (32 - bits);
  const shift = (bits + 1) >> 1;
  let mixed = Math.imul(value + seed, 0x21f0aaad) & mask;
  mixed = Math.imul(mixed ^ (mixed >>> shift), 0x735a2d97) & mask;
  mixed = Math.imul(mixed ^ (mixed >>> shift), 0x2c1b3c6d) & mask;
  return mixed ^ (mixed >>> shift);
}

/** Short ASCII texts, copied eight bytes at a time: for these, `Buffer.copy` is mostly overhead. */
export class Phrases {
  /** @param {string[]} texts */
  constructor(texts) {
    const bytes = Buffer.from(`${texts.join('')}        `);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.starts = new Int32Array(texts.length + 1);
    for (const [index, text] of texts.entries()) this.starts[index + 1] = this.starts[index] + text.length;
  }

  /**
   * Gives the end of what it wrote, and may overwrite seven bytes past it.
   * @param {number} index
   * @param {DataView} output
   * @param {number} at
   */
  write(index, output, at) {
    const start = this.starts[index];
    const length = this.starts[index + 1] - start;
    for (let done = 0; done < length; done += 8) {
      output.setFloat64(at + done, this.view.getFloat64(start + done, true), true);
    }
    return at + length;
  }
}

const syllables = SYLLABLES.split(' ');
const WORDS = new Phrases(
  syllables.flatMap((first) => syllables.map((second) => `${first[0].toUpperCase()}${first.slice(1)}${second}_`)),
);
const DIGITS = new Phrases(Array.from({ length: 10_000 }, (_, value) => String(value).padStart(4, '0')));
const namespaces = HOSTS.split(' ').flatMap((host) => PATHS.map((path) => `http://${host}.example.org/${path}/`));
const NAMESPACES = new Phrases(namespaces);

/**
 * @param {number} value
 * @param {DataView} output
 * @param {number} at
 */
function writeHexadecimal(value, output, at) {
  for (let digit = 0; digit < 8; digit++) output.setUint8(at + digit, HEXADECIMAL[(value >>> (4 * digit)) & 15]);
  return at + 8;
}

/**
 * Writes a title, a record number or a hash, by namespace, and gives its end. No two terms get the same IRI.
 * @param {number} term
 * @param {number} seed
 * @param {DataView} output
 * @param {number} start
 */
export function writeIri(term, seed, output, start) {
  const unique = shuffle(term, 30, seed);
  const random = mix(unique);
  // The product of two draws makes a few namespaces much larger than the rest.
  const namespace = ((random & 0xfff) * (random >>> 20) * namespaces.length) >>> 24;
  const style = namespace % PATHS.length;
  let at = NAMESPACES.write(namespace, output, start);
  if (style < 3) {
    for (let shift = 0; shift < 30; shift += 10) at = WORDS.write((unique >> shift) & 1023, output, at);
    return at - 1;
  }
  if (style < 5) {
    at = DIGITS.write(1000 + ((unique / 1e8) | 0), output, at);
    at = DIGITS.write(((unique / 1e4) | 0) % 1e4, output, at);
    return DIGITS.write(unique % 1e4, output, at);
  }
  at = writeHexadecimal(random, output, at);
  at = writeHexadecimal(mix(random + 1), output, at);
  return writeHexadecimal(unique, output, at);
}

const scratch = Buffer.alloc(256);
const scratchView = new DataView(scratch.buffer, scratch.byteOffset, scratch.length);

/**
 * @param {number} term
 * @param {number} seed
 */
export function iriOf(term, seed) {
  return scratch.toString('latin1', 0, writeIri(term, seed, scratchView, 0));
}
