const READING_SCOPE = /^d\d+_/;
/** A node with no label cannot be named outside its own statement, so old ones can be forgotten. */
const GENERATION_SIZE = 500_000;

/** Gives labels that depend on the file alone. The parsers' labels depend on what the process has read before. */
export function createLabeller(): (parsed: string) => string {
  let recent = new Map<string, string>();
  let older = new Map<string, string>();
  let count = 0;
  return (parsed) => {
    if (READING_SCOPE.test(parsed)) return `_:${parsed.replace(READING_SCOPE, '')}`;
    // No written label starts with a hyphen.
    const label = recent.get(parsed) ?? older.get(parsed) ?? `_:-n${count++}`;
    if (recent.size >= GENERATION_SIZE) [older, recent] = [recent, new Map()];
    recent.set(parsed, label);
    return label;
  };
}
