import { SAME_AS } from '../../src/rdf/vocabulary.js';

/** The seeds of the SameLive paper's case study (section 6.3), and the new IRIs in each of its iterations. */
export const CASE_STUDY = { seeds: 312, growth: [1526, 3762, 1797, 78, 71, 2] };

const AUTHORITIES = 121;
const HUBS = 2;
const RECIPROCAL_SHARE = 0.5;
const SECOND_LINK_SHARE = 0.5;
const SEEDS_PER_BRIDGE = 40;

interface Name {
  iri: string;
  entity: Entity;
}

interface Entity {
  number: number;
  authorities: Set<number>;
}

/** A linear congruential generator, so that every run measures the same web. */
function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

function mint(entity: Entity, authority: number): Name {
  entity.authorities.add(authority);
  const host = `${authority < HUBS ? 'hub' : 'data'}${authority}.example.org`;
  return { iri: `http://${host}/resource/Entity_${entity.number}`, entity };
}

/**
 * A web that grows from its seeds as the case study does, in proportion. Each seed is an entity, with at most one
 * name in an authority. No link skips an iteration, so plain closure meets each name in the iteration it was made for.
 */
export function generateWeb(seedCount: number): { seeds: string[]; ntriples: string } {
  const random = seededRandom();
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)];
  const lines = new Set<string>();
  const link = (one: Name, other: Name): void => {
    const [subject, object] = random() < 0.5 ? [one, other] : [other, one];
    lines.add(`<${subject.iri}> <${SAME_AS}> <${object.iri}> .`);
    if (random() < RECIPROCAL_SHARE) lines.add(`<${object.iri}> <${SAME_AS}> <${subject.iri}> .`);
  };
  const freeAuthority = ({ authorities }: Entity): number => {
    // Squaring makes a few authorities large and most of them small.
    let authority = Math.floor(random() ** 2 * AUTHORITIES);
    while (authorities.has(authority)) authority = (authority + 1) % AUTHORITIES;
    return authority;
  };
  const grow = (parents: Name[], count: number): Name[] => {
    const names: Name[] = [];
    const latest = new Map<Entity, Name>();
    // Counting attempts ends the loop even if every parent's entity has a name in every authority.
    for (let attempt = 0; names.length < count && parents.length > 0 && attempt < count * 10; attempt++) {
      const parent = pick(parents);
      if (parent.entity.authorities.size === AUTHORITIES) continue;
      const name = mint(parent.entity, freeAuthority(parent.entity));
      link(parent, name);
      const sibling = latest.get(name.entity);
      if (sibling && random() < SECOND_LINK_SHARE) link(sibling, name);
      latest.set(name.entity, name);
      names.push(name);
    }
    return names;
  };

  const seeds = Array.from({ length: seedCount }, (_, number) =>
    mint({ number, authorities: new Set() }, number % HUBS),
  );
  const iterations = [seeds];
  for (const [index, count] of CASE_STUDY.growth.entries()) {
    iterations.push(grow(iterations[index], Math.ceil((count * seedCount) / CASE_STUDY.seeds)));
  }
  for (let bridge = 0; bridge < seedCount / SEEDS_PER_BRIDGE; bridge++) {
    const names = iterations[1 + (bridge % 2)];
    const one = pick(names);
    const strangers = names.filter(({ entity }) => entity !== one.entity);
    if (strangers.length > 0) link(one, pick(strangers));
  }
  return { seeds: seeds.map(({ iri }) => iri), ntriples: `${[...lines].join('\n')}\n` };
}
