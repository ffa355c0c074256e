import { isLiteral } from '../../rdf/terms.js';
import { append } from '../../util/collections.js';
import { Spool } from '../../util/spool.js';
import type { TemporaryFile } from '../../util/temporary-file.js';
import { MAX_SUPERCLASS_STEPS } from '../content/attach.js';
import { ContentReader } from '../content/content.js';
import { DISJOINT_WITH, SUBCLASS_OF } from '../content/questions.js';
import type { FileRow } from './groups.js';

export function isAxiom([, , predicate, object = '']: FileRow): boolean {
  return (predicate === SUBCLASS_OF || predicate === DISJOINT_WITH) && !isLiteral(object);
}

function superclassesIn(axioms: FileRow[]): string[] {
  return axioms.flatMap(([, , predicate, object = '']) => (predicate === SUBCLASS_OF ? object : []));
}

/** What files say about classes. Records of any group may need that, so memory gets the part that they lead to. */
export class ClassAxioms {
  readonly #spool: Spool<FileRow>;
  readonly #byClass = new Map<string, FileRow[]>();
  readonly #reader = new ContentReader();

  constructor(file: TemporaryFile) {
    this.#spool = new Spool(file);
  }

  add(axiom: FileRow): void {
    this.#spool.add(axiom);
  }

  /** The class that a statement gives its subject, if it gives one. */
  typeIn([, , predicate, object]: FileRow): string | undefined {
    return predicate !== undefined && this.#reader.roleOf(predicate) === 'type' ? object : undefined;
  }

  /** Reads the axioms of these classes and their superclasses from the disk. */
  load(classes: Set<string>): void {
    let wanted = classes;
    for (let step = 0; step <= MAX_SUPERCLASS_STEPS && wanted.size > 0; step++) {
      for (const axiom of this.#spool.rows()) if (wanted.has(axiom[1])) append(this.#byClass, axiom[1], axiom);
      const parents = superclassesIn([...wanted].flatMap((type) => this.#byClass.get(type) ?? []));
      wanted = new Set(parents.filter((type) => !this.#byClass.has(type)));
    }
  }

  /** The loaded axioms of some classes and their superclasses. */
  about(classes: Iterable<string>): FileRow[] {
    const reached = new Set(classes);
    const found: FileRow[][] = [];
    for (const type of reached) {
      const axioms = this.#byClass.get(type) ?? [];
      found.push(axioms);
      for (const parent of superclassesIn(axioms)) reached.add(parent);
    }
    return found.flat();
  }
}
