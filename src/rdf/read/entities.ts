/** The longest text that one XML entity may stand for. */
export const MAX_ENTITY_LENGTH = 64 * 1024;
export const MAX_ENTITY_DEPTH = 16;
/** All entities together may add this many characters, plus `EXPANSION_RATIO` for each character of the document. */
export const EXPANSION_ALLOWANCE = 1024 * 1024;
export const EXPANSION_RATIO = 10;

const DECLARATION = /<!--.*?-->|<!ENTITY\s+([^\s%]+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const PREDEFINED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/**
 * The entities of one document. The XML parser neither expands an entity inside another, as ontologies often nest
 * them, nor limits how much text they produce.
 */
export class Entities {
  /** An external entity has no value. */
  readonly #declared = new Map<string, string | undefined>();
  readonly #expanded = new Map(Object.entries(PREDEFINED));
  #allowance = EXPANSION_ALLOWANCE;

  /** Takes in the declarations of a DOCTYPE, and gives their names. */
  declare(doctype: string): string[] {
    for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
      if (name !== undefined && !this.#declared.has(name)) this.#declared.set(name, double ?? single);
    }
    return [...this.#declared.keys()];
  }

  /** Raises the allowance for `length` more characters of the document. */
  credit(length: number): void {
    this.#allowance += length * EXPANSION_RATIO;
  }

  use(name: string): string {
    const value = this.#expand(name, 0);
    this.#allowance -= value.length;
    if (this.#allowance < 0) {
      throw new Error(`entities expand past the limit of 1 MiB plus ${EXPANSION_RATIO} times the document's size`);
    }
    return value;
  }

  #expand(name: string, depth: number): string {
    const known = this.#expanded.get(name);
    if (known !== undefined) return known;
    if (/^#(?:\d+|x[0-9a-f]+)$/i.test(name)) return String.fromCodePoint(Number(`0${name.slice(1)}`));
    const declared = this.#declared.get(name);
    if (declared === undefined) {
      throw new Error(
        `the entity &${name}; is ${this.#declared.has(name) ? 'external, and is never read' : 'undefined'}`,
      );
    }
    if (depth >= MAX_ENTITY_DEPTH) throw new Error(`entities nest past the limit of ${MAX_ENTITY_DEPTH} levels`);
    let length = 0;
    const value = declared.replace(/&([^\s&;]+);|[^&]+/g, (text, inner?: string) => {
      const part = inner === undefined ? text : this.#expand(inner, depth + 1);
      length += part.length;
      if (length <= MAX_ENTITY_LENGTH) return part;
      throw new Error(`the entity &${name}; expands past the limit of ${MAX_ENTITY_LENGTH / 1024} KiB`);
    });
    this.#allowance -= value.length;
    this.#expanded.set(name, value);
    return value;
  }
}
