import { SAME_AS } from '../rdf/vocabulary.js';
import type { IdentitySet } from '../resolve/types.js';

export interface Mapping {
  subject: string;
  predicate: string;
  object: string;
  /** The member that the mapping adds to the set. */
  member: string;
  /** Whether a source states this very link, its reverse, or neither. */
  basis: 'stated' | 'reversed' | 'chained';
}

/**
 * A set as one mapping for each member but the first seed. A member is mapped from that seed with `owl:sameAs`. Past
 * an added predicate the link is kept as stated, and the members beyond it are mapped from its far end.
 */
export function mappingsOf({ seeds, members, steps, related = {} }: IdentitySet): Mapping[] {
  const isEntry = (iri: string): boolean => iri in related && steps[iri].predicate === related[iri];
  const anchorOf = (member: string): string => {
    let iri = member;
    while (iri in related && !isEntry(iri)) iri = steps[iri].from;
    return iri in related ? iri : seeds[0];
  };
  return members
    .filter((member) => member !== seeds[0])
    .map((member) => {
      const { from, predicate, isSubject } = steps[member];
      if (isEntry(member)) {
        const [subject, object] = isSubject ? [member, from] : [from, member];
        return { subject, predicate, object, member, basis: 'stated' };
      }
      const subject = anchorOf(member);
      const basis = from !== subject || predicate !== SAME_AS ? 'chained' : isSubject ? 'reversed' : 'stated';
      return { subject, predicate: SAME_AS, object: member, member, basis };
    });
}
