import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runCommand } from '../support/command.js';
import { LinkSet, SAME_AS } from './links.js';
import { iriOf, mix } from './names.js';
import { countsOf, runIndex, succeeded } from './processes.js';
import { agreement, count, describeRun, type Row } from './report.js';
import type { Workspace } from './workspace.js';

const CHANGED_LINKS = 1000;
const TARGET_PERCENT = 1;

/** Half bring a new term, and the others join two sets. One in twenty touches the large set. */
function changedLinks({ terms, largeSetSize, seed }: LinkSet): string {
  const inSmallSet = (draw: number): number => largeSetSize + (mix(draw) % (terms - largeSetSize));
  const lines = Array.from({ length: CHANGED_LINKS }, (_, link) => {
    const subject = link % 20 === 0 ? mix(link) % largeSetSize : inSmallSet(2 * link);
    const object = link < CHANGED_LINKS / 2 ? terms + link : inSmallSet(2 * link + 1);
    return `<${iriOf(subject, seed)}> <${SAME_AS}> <${iriOf(object, seed)}> .\n`;
  });
  return lines.join('');
}

/** Adds links to the larger index and removes them again, which splits what they joined. */
export async function measureUpdate(workspace: Workspace): Promise<Row[]> {
  const { path, links, run: rebuild } = await workspace.large();
  const file = join(workspace.folder, 'change.nt');
  await writeFile(file, changedLinks(new LinkSet(links)));
  const before = await countsOf(path);
  const startUp = await succeeded(runCommand(['--version']));
  const change = async (command: string): Promise<Row> => {
    const run = await runIndex(command, path, file);
    const percent = (100 * run.seconds) / rebuild.seconds;
    return {
      name: `\`${command}\` of ${count(CHANGED_LINKS)} links at ${count(links)}`,
      measured: `${describeRun(run)} (start-up alone: ${startUp.seconds.toFixed(2)} s)`,
      beside: `rebuild: ${rebuild.seconds.toFixed(2)} s`,
      ratio: `${percent.toFixed(2)}%`,
      target: `under ${TARGET_PERCENT}%`,
      isMet: percent < TARGET_PERCENT,
    };
  };
  const grown = { statements: links + CHANGED_LINKS, terms: before.terms + CHANGED_LINKS / 2 };
  return [
    await change('add'),
    agreement('Figures after `add`', await countsOf(path), grown, 'the generator'),
    await change('remove'),
    agreement('Figures after `remove`', await countsOf(path), before, 'before `add`'),
  ];
}
