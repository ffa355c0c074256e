import { isAscii } from '../../src/rdf/syntax.js';
import type { Call } from './web.js';

export type Behaviour = (call: Call) => unknown;

function firstRows(call: Call, rows: number) {
  const all = call.results();
  return { ...all, results: { bindings: all.results.bindings.slice(0, rows) } };
}

/** Behaves so when the right answer has more than `rows` rows, and well otherwise. */
function past(rows: number, behave: Behaviour): Behaviour {
  return (call) => (call.results().results.bindings.length > rows ? behave(call) : call.answer());
}

function cutText(call: Call, rows: number) {
  return JSON.stringify({ head: call.results().head, results: firstRows(call, rows).results }).slice(0, -3);
}

export const capped = (rows: number, status = 200, headers = {}) =>
  past(rows, (call) => call.send(status, firstRows(call, rows), headers));

export const stackTrace = (rows: number) =>
  past(rows, (call) =>
    call.send(200, `${cutText(call, rows)}SPARQL-QUERY: queryStr=\njava.util.concurrent.TimeoutException`),
  );

export const droppedSocket = (rows: number) =>
  past(rows, (call) => call.response.write(cutText(call, rows), () => call.response.destroy()));

export const refusing =
  (pattern: RegExp, status = 400, text = 'syntax error'): Behaviour =>
  (call) =>
    pattern.test(call.query) ? call.send(status, text) : call.answer();

export const asciiOnly: Behaviour = (call) => (isAscii(call.query) ? call.answer() : call.send(400, 'bad character'));

export const getOnly =
  (status: number, longest = Number.POSITIVE_INFINITY): Behaviour =>
  (call) => {
    if (call.request.method === 'POST') call.send(status);
    else if ((call.request.url?.length ?? 0) > longest) call.send(414);
    else call.answer();
  };

export const termsIn = (query: string) => new Set(query.match(/<http:\/\/[a-z]+\.example\/[^>]*>/g)).size;
