/** The IRIs that links between IRIs connect to the seeds. It shares no code with what it checks. */
export function closureOf(seeds: string[], ntriples: string): Set<string> {
  const neighbours = new Map<string, string[]>();
  const add = (from: string, to: string): void => {
    const known = neighbours.get(from);
    if (known) known.push(to);
    else neighbours.set(from, [to]);
  };
  for (const [, subject, object] of ntriples.matchAll(/^<([^>]*)>\s+<[^>]*>\s+<([^>]*)>/gm)) {
    add(subject, object);
    add(object, subject);
  }
  const closure = new Set(seeds);
  for (const iri of closure) for (const neighbour of neighbours.get(iri) ?? []) closure.add(neighbour);
  return closure;
}
