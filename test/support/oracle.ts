/** The names that pairs connect to a seed, by repeating until nothing changes. */
export function naiveClosure<Name>(seed: Name, pairs: [Name, Name][]) {
  const members = new Set([seed]);
  for (let size = 0; size < members.size; ) {
    size = members.size;
    for (const [a, b] of pairs) if (members.has(a) || members.has(b)) members.add(a).add(b);
  }
  return [...members].sort();
}
