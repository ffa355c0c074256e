import { named, TEXT } from './schemas.js';

/** Schemas by media type. */
export type Content = Record<string, object>;

export interface Operation {
  id: string;
  summary: string;
  parameters?: object[];
  body?: Content;
  status?: number;
  answer: Content;
  /** Whether the answer comes from a run, and so has the headers that describe one. */
  isOfRun?: boolean;
  isOpen?: boolean;
}

const RUN_HEADERS = {
  Age: { description: 'Seconds since the run ended.', schema: { type: 'integer' } },
  'Samelive-Job': { description: "The id of the run's job.", schema: TEXT },
  'Samelive-Complete': { description: 'False if a source failed or a limit was met.', schema: { type: 'boolean' } },
};

export const json = (schema: object | string): Content => ({
  'application/json': typeof schema === 'string' ? named(schema) : schema,
});

export const plain = (...types: string[]): Content => Object.fromEntries(types.map((type) => [type, TEXT]));

export function parameter(name: string, description: string, schema: object = TEXT, required = false): object {
  return { name, in: 'query', description, required, schema };
}

export function contentOf(content: Content): object {
  return Object.fromEntries(Object.entries(content).map(([type, schema]) => [type, { schema }]));
}

export function writeOperation(operation: Operation): object {
  const { id, summary, parameters, body, status = 200, answer, isOfRun, isOpen } = operation;
  const refusal = { $ref: '#/components/responses/Refusal' };
  return {
    operationId: id,
    summary,
    parameters,
    security: isOpen ? [] : undefined,
    requestBody: body && { required: true, content: contentOf(body) },
    responses: {
      [status]: { description: summary, headers: isOfRun ? RUN_HEADERS : undefined, content: contentOf(answer) },
      '4XX': refusal,
      '5XX': refusal,
    },
  };
}
