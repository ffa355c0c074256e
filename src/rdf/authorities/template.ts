import { foldSpelling } from '../spelling.js';

const PLACEHOLDER = /\{(\w+)\}/g;

/** Fills the `{name}` placeholders that `value` has a text for. */
export function fillTemplate(template: string, value: (name: string) => string | undefined): string {
  return template.replace(PLACEHOLDER, (placeholder, name: string) => value(name) ?? placeholder);
}

export function placeholdersOf(template: string): string[] {
  return Array.from(template.matchAll(PLACEHOLDER), ([, name]) => name);
}

/** The last two labels of a folded IRI's host, or else its scheme. Templates are looked up by it. */
export function domainOf(folded: string): string {
  if (!folded.startsWith('http://')) return folded.slice(0, folded.indexOf(':')).toLowerCase();
  let [end, start, lastLabel] = [7, 7, 7];
  for (; end < folded.length && folded[end] !== '/'; end++) {
    if (folded[end] !== '.') continue;
    start = lastLabel;
    lastLabel = end + 1;
  }
  return folded.slice(start, end);
}

/** An expression that matches the folded IRIs of a template, with the groups `id` and, in a family, `part`. */
export function templateExpression(template: string, partPattern: string): RegExp {
  let parts = 0;
  const source = foldSpelling(template)
    .replace(/\/$/, '')
    .replace(/\{(\w+)\}|[^\w/]/g, (found, name?: string) => {
      if (found === '*' || name === 'prefix') return '[^/?#]*';
      if (name === undefined) return `\\${found}`;
      if (name !== 'part') return '(?<id>[^?#]*?)';
      return parts++ === 0 ? `(?<part>${partPattern})` : '\\k<part>';
    });
  return new RegExp(`^${source}(?<slash>/?)$`, 'is');
}
