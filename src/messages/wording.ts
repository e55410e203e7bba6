/** In double quotes, with line breaks and other control characters spelled out. */
export const quoted = (name: string): string => JSON.stringify(name);

/** `counted(2, 'file', 'files')` is "2 files". */
export const counted = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** Rising numbers, with runs drawn together: "1-4, 7". */
export function ranges(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`)).join(', ');
}

/** Decimal units, as disks are sold: "3.8 MB". */
export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  let [value, unit] = [bytes, 0];
  for (; value >= 999.5 && unit < units.length - 1; unit++) value /= 1000;
  return `${unit === 0 || value >= 99.95 ? Math.round(value) : value.toFixed(1)} ${units[unit]}`;
}

/** Local time to the minute: "2026-03-01 14:05". */
export function formatTime(iso: string): string {
  const time = new Date(iso);
  if (Number.isNaN(time.getTime())) return iso;
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

const FFMPEG_COMMANDS: Record<string, string> = { win32: 'winget install ffmpeg', darwin: 'brew install ffmpeg' };

/** What installs ffmpeg on a system. */
export const ffmpegCommand = (platform: string): string => FFMPEG_COMMANDS[platform] ?? 'sudo apt install ffmpeg';
