import { compareText } from '../../rdf/iri.js';
import { withBlankShown } from '../../rdf/terms.js';
import { unique } from '../../util/collections.js';
import { UnionFind } from '../../util/union-find.js';
import { type Fact, factsOf } from '../content/facts.js';
import { assess } from '../curate/assessment.js';
import type { JudgedComponent } from '../curate/graph/judgement.js';
import { WEIGHTS } from '../curate/graph/weights.js';
import { Reasons } from '../curate/reasons.js';
import type { Link, LinkGraph } from '../graph/link-graph.js';
import type { CuratedRun } from '../setup.js';
import type { FilesOutcome } from '../types.js';

export interface AuditedLink {
  subject: string;
  predicate: string;
  object: string;
  subjectLabel?: string;
  objectLabel?: string;
  /** The chance that the two name one thing. Only a decision or a rule that weighs nothing gives 0 or 1. */
  probability: number;
  verdict: 'keep' | 'reject';
  /** The rule or the cause of a rejection. */
  rule?: string;
  reason: string;
  /** Set on a rejected link whose ends other links still join. */
  isBypassed?: boolean;
}

export interface Audit extends FilesOutcome {
  /** Every identity link of the files once, the most doubtful first. */
  links: AuditedLink[];
}

/** An audit whose links are read from the disk, as often as is needed. */
export interface StreamedAudit extends FilesOutcome {
  links: Iterable<AuditedLink>;
  tally: AuditTally;
}

/** What a reviewer is shown of one end of a link. */
export interface ShownRecord {
  iri: string;
  label?: string;
  facts?: Fact[];
}

export class AuditTally {
  links = 0;
  rejected = 0;
  /** In whole numbers, so that the sum does not depend on the order. */
  #wrongThousandths = 0;

  /** The number of links that should be wrong. */
  get expectedWrong(): number {
    return Math.round(this.#wrongThousandths / 1000);
  }

  add({ verdict, probability }: AuditedLink): void {
    this.links++;
    this.rejected += Number(verdict === 'reject');
    this.#wrongThousandths += Math.round(1000 * (1 - probability));
  }
}

/** The most doubtful first. */
export function compareAudited(a: AuditedLink, b: AuditedLink): number {
  return (
    a.probability - b.probability ||
    compareText(a.subject, b.subject) ||
    compareText(a.object, b.object) ||
    compareText(a.predicate, b.predicate)
  );
}

type Outcome = Pick<AuditedLink, 'probability' | 'verdict' | 'rule' | 'reason'>;

function reasonsForKeeping(graph: LinkGraph, components: JudgedComponent[]): Map<Link, string> {
  const kept = new Map<Link, string>();
  for (const component of components) {
    const reasons = new Reasons(graph, component);
    for (const tie of component.ties) {
      const reason = tie.links.every(({ rejected }) => rejected) ? '' : reasons.inFavour(tie);
      for (const link of tie.links) if (!link.rejected) kept.set(link, reason);
    }
  }
  return kept;
}

/** Tells whether the user's pins join two nodes. */
function pinnedIn(graph: LinkGraph): (link: Link) => boolean {
  const pins = graph.links.filter(({ isPinned }) => isPinned);
  if (pins.length === 0) return () => false;
  const joined = new UnionFind(graph.nodes.length);
  for (const { from, to } of pins) joined.join(from, to);
  return ({ from, to }) => joined.rootOf(from) === joined.rootOf(to);
}

/** Lists the links of a run's first `files` sources whose subjects `isOwn` accepts, each with its verdict. */
export function auditedLinksOf(run: CuratedRun, files: number, isOwn: (node: number) => boolean): AuditedLink[] {
  const { graph, curator } = run;
  const reasons = reasonsForKeeping(graph, curator.judged ?? assess(graph, WEIGHTS));
  const isPinned = pinnedIn(graph);
  const outcomeOf = (link: Link): Outcome => {
    const { rejected, probability } = link;
    if (isPinned(link)) return { probability: 1, verdict: 'keep', reason: 'your decisions join the two' };
    if (rejected) return { probability: probability ?? 0, verdict: 'reject', ...rejected };
    return { probability: probability ?? 1, verdict: 'keep', reason: reasons.get(link) ?? 'two spellings of one name' };
  };
  const isRepeated = ({ from, to, predicate, source }: Link): boolean =>
    source > 0 &&
    graph
      .between(from, to)
      .some(
        (other) => other.from === from && other.predicate === predicate && other.source >= 0 && other.source < source,
      );

  const roots = graph.components();
  const links: AuditedLink[] = [];
  for (const link of graph.links) {
    const { from, to, predicate, source } = link;
    if (source < 0 || source >= files || !isOwn(from) || isRepeated(link)) continue;
    const { probability, verdict, rule, reason } = outcomeOf(link);
    links.push({
      subject: withBlankShown(graph.nodes[from].iri),
      predicate,
      object: withBlankShown(graph.nodes[to].iri),
      subjectLabel: graph.labelOf(from),
      objectLabel: graph.labelOf(to),
      probability,
      verdict,
      rule,
      reason,
      isBypassed: (verdict === 'reject' && roots[from] >= 0 && roots[from] === roots[to]) || undefined,
    });
  }
  return links;
}

/** The records of the ends of these links. No decision can name a blank node, so those have none. */
export function shownRecordsOf(graph: LinkGraph, links: AuditedLink[]): ShownRecord[] {
  return unique(links.flatMap(({ subject, object }) => [subject, object])).flatMap((iri) => {
    const node = graph.nodes[graph.numberOf(iri) ?? -1];
    const content = node && graph.contents.get(node.key);
    return node ? { iri, label: content?.label, facts: content && factsOf(content) } : [];
  });
}
