import { addressOf, keepToken, type Question, readQuestion, takeToken } from './address.js';
import { Client, TokenNeeded } from './client.js';
import type { Decisions } from './decisions.js';
import { element, fill, messageOf } from './dom.js';
import { QuestionForm, tokenForm } from './forms.js';
import { Growth } from './growth.js';
import { resultOf } from './result.js';

function welcome(): HTMLElement {
  const detail = 'Paste an IRI to see its other names on the web of data, who says so, and which links look wrong.';
  return element('div', 'welcome', element('h2', {}, 'What else is it called?'), element('p', 'hint', detail));
}

/** The page with a server behind it. The address decides what it shows, so links, reloads and Back all work. */
export function connect(header: HTMLElement, main: HTMLElement, decisions: Decisions): void {
  const client = new Client();
  client.token = takeToken();
  const announcement = element('p', { className: 'unseen', role: 'status' });
  const form = new QuestionForm((question) => {
    if (addressOf(question) !== location.href) history.pushState(null, '', addressOf(question));
    follow();
  });
  let running: AbortController | undefined;

  const useToken = (token: string): void => {
    client.token = token;
    keepToken(token);
    follow();
  };

  async function run(question: Question, signal: AbortSignal): Promise<void> {
    const growth = new Growth();
    fill(main, growth.element);
    fill(announcement, 'Searching');
    try {
      const answer = await client.resolve(question, growth, signal);
      signal.throwIfAborted();
      const { policy } = answer.view;
      history.replaceState(null, '', addressOf({ ...question, policy }));
      form.showPolicy(policy);
      fill(main, resultOf(answer, decisions));
      fill(announcement, 'The answer is ready');
    } catch (error) {
      if (signal.aborted) return;
      fill(announcement);
      if (error instanceof TokenNeeded) fill(main, tokenForm(Boolean(client.token), useToken));
      else fill(main, element('p', { className: 'notice error', role: 'alert' }, messageOf(error)));
    }
  }

  function follow(): void {
    const question = readQuestion();
    running?.abort();
    running = new AbortController();
    form.input.value = question?.iri ?? '';
    form.showPolicy(question?.policy);
    document.title = question ? `${question.iri} · samelive` : 'samelive';
    if (question) {
      void run(question, running.signal);
    } else {
      fill(main, welcome());
      form.input.focus();
    }
  }

  header.append(form.element, announcement);
  addEventListener('popstate', follow);
  follow();
}
