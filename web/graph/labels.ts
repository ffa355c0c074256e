import type { Point } from './layout.js';
import type { Dot } from './scene.js';

export interface Theme {
  paper: string;
  ink: string;
  muted: string;
  danger: string;
}

interface Box extends Point {
  width: number;
  height: number;
}

export interface Label {
  dot: Dot;
  at: Point;
}

const LINE = 13;
const [NAME_FONT, CAPTION_FONT] = ['600 12px system-ui, sans-serif', '11px system-ui, sans-serif'];

function overlaps(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Writes each label below or above its dot, and leaves out any that would cover an earlier one. */
export function drawLabels(
  context: CanvasRenderingContext2D,
  labels: Label[],
  { gap, width: limit, theme, hasCaptions }: { gap: number; width: number; theme: Theme; hasCaptions: boolean },
): void {
  const taken: Box[] = [];
  Object.assign(context, { textAlign: 'center', textBaseline: 'top', lineJoin: 'round', lineWidth: 4 });
  context.strokeStyle = theme.paper;
  for (const { dot, at } of labels) {
    const lines = [{ text: dot.label, font: NAME_FONT, colour: theme.ink }];
    if (hasCaptions && dot.caption) lines.push({ text: dot.caption, font: CAPTION_FONT, colour: theme.muted });
    const widths = lines.map(({ text, font }) => Object.assign(context, { font }).measureText(text).width);
    const [width, height] = [Math.max(...widths) + 6, lines.length * LINE];
    const x = Math.max(0, Math.min(at.x - width / 2, limit - width));
    const box = [at.y + gap, at.y - gap - height]
      .map((y) => ({ x, y, width, height }))
      .find((candidate) => !taken.some((other) => overlaps(candidate, other)));
    if (!box) continue;
    taken.push(box);
    for (const [row, { text, font, colour }] of lines.entries()) {
      Object.assign(context, { font, fillStyle: colour });
      context.strokeText(text, x + width / 2, box.y + row * LINE);
      context.fillText(text, x + width / 2, box.y + row * LINE);
    }
  }
}
