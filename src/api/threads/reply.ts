import { InputError, UsageError, type Warn } from '../../util/errors.js';

/** A refusal is a problem with the options or the files, which no other task of the run would escape. */
export type Reply<Answer> = { answer: Answer; warnings: string[] } | { refusal: string; isUsage?: boolean };

/** Puts the outcome of some work in a form that can leave its thread. `warnings` is emptied into it. */
export async function replyWith<Answer>(work: () => Promise<Answer>, warnings: string[] = []): Promise<Reply<Answer>> {
  try {
    return { answer: await work(), warnings: warnings.splice(0) };
  } catch (error) {
    if (error instanceof InputError || error instanceof UsageError)
      return { refusal: error.message, isUsage: error instanceof UsageError };
    throw error;
  }
}

/** Gives the answer in a reply, or throws its refusal. */
export function answerIn<Answer>(reply: Reply<Answer>, warn?: Warn): Answer {
  if ('refusal' in reply) throw new (reply.isUsage ? UsageError : InputError)(reply.refusal);
  for (const warning of reply.warnings) warn?.(warning);
  return reply.answer;
}
