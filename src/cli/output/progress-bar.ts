import { text } from '../../messages/text.ts';
import { formatBytes } from '../../messages/wording.ts';
import type { Progress } from '../../repo/task.ts';

/** Quick work shows no bar at all. */
const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR_COLUMNS = 24;
const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal, redrawn in place. Anywhere else it prints nothing. */
export class ProgressBar {
  #last?: Progress;
  #began = { at: 0, done: 0 };
  #nextDraw = Date.now() + QUIET_MS;
  #isShown = false;

  constructor(readonly stream: () => NodeJS.WriteStream) {}

  update(progress: Progress): void {
    const now = Date.now();
    const last = this.#last;
    if (last?.activity !== progress.activity || progress.done < last.done)
      this.#began = { at: now, done: progress.done };
    this.#last = progress;
    if (now < this.#nextDraw || progress.total === 0) return;
    this.#nextDraw = now + REDRAW_MS;
    const stream = this.stream();
    if (!stream.isTTY || process.env.TERM === 'dumb') return;
    const perSecond = ((progress.done - this.#began.done) * 1000) / (now - this.#began.at);
    stream.write(ERASE_LINE + progressLine(progress, perSecond).slice(0, (stream.columns || 80) - 1));
    this.#isShown = true;
  }

  /** Call it before printing anything else. */
  clear(): void {
    if (this.#isShown) this.stream().write(ERASE_LINE);
    this.#isShown = false;
  }
}

function progressLine({ activity, done, total, unit }: Progress, perSecond: number): string {
  const filled = Math.round(BAR_COLUMNS * Math.min(1, done / total));
  const amount = unit === 'bytes' ? formatBytes : Math.floor;
  const parts = [
    text.cli.activities[activity],
    '█'.repeat(filled) + '░'.repeat(BAR_COLUMNS - filled),
    `${amount(done)} / ${amount(total)}`,
  ];
  if (perSecond > 0) parts.push(text.cli.timeLeft(clockTime((total - done) / perSecond)));
  return parts.join('  ');
}

function clockTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}
