export interface ServerEvent {
  name: string;
  data: string;
}

/** Reads server-sent events from a response. `EventSource` can neither send a token nor say why it was refused. */
export async function* readEvents(response: Response): AsyncGenerator<ServerEvent> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  if (!reader) return;
  try {
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const blocks = (rest + chunk.value).split('\n\n');
      rest = blocks.pop() ?? '';
      for (const block of blocks) {
        const field = (name: string): string[] =>
          block.split('\n').flatMap((line) => (line.startsWith(`${name}:`) ? line.slice(name.length + 1).trim() : []));
        const [name] = field('event');
        if (name) yield { name, data: field('data').join('\n') };
      }
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
