import { formatJson } from '../util/format.js';

function indented(value: unknown, indent: string): string {
  return formatJson(value).trimEnd().replaceAll('\n', `\n${indent}`);
}

function isLazyList(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value && !Array.isArray(value);
}

/** Yields what `formatJson` would give for an object, if those of its fields that can be iterated were arrays. */
export function* jsonPieces(fields: object): Generator<string> {
  let start = '{';
  for (const [name, value] of Object.entries(fields)) {
    yield `${start}\n  ${JSON.stringify(name)}: `;
    start = ',';
    if (!isLazyList(value)) {
      yield indented(value, '  ');
      continue;
    }
    let before = '[';
    for (const item of value) {
      yield `${before}\n    ${indented(item, '    ')}`;
      before = ',';
    }
    yield before === '[' ? '[]' : '\n  ]';
  }
  yield '\n}\n';
}
