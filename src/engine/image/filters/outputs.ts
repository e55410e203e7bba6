import { statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { asSequence, type NamePattern, patternOf } from './frames.ts';

export interface OutputOptions {
  /** A name, with `####` for a sequence; or a folder. Default: beside the source. */
  output?: string;
  /** An extension without its dot, for names that are not given. */
  format?: string;
  /** Replaces files that exist. A source is never replaced. */
  force?: boolean;
  /** Throws for a path that must not be written, wherever its name came from. */
  checkOutput?(path: string): void;
}

/** `shot.####.png` and `_quant` give `shot_quant.####.png`. */
export function outputPattern(
  source: NamePattern,
  suffix: string,
  extension: string,
  { output, format }: OutputOptions,
): NamePattern {
  const isFolder =
    output !== undefined && (/[/\\]$/.test(output) || statSync(output, { throwIfNoEntry: false })?.isDirectory());
  if (output !== undefined && !isFolder) {
    if (format !== undefined) throw new SqError('usage', text.filters.formatTwice);
    const named = patternOf(resolve(output));
    if (source.digits !== undefined) return asSequence(named, source.digits);
    return { before: resolve(output), after: '' };
  }
  const separator = source.digits === undefined ? /$/ : /[._-]?$/;
  const beside = source.before.replace(separator, (found) => suffix + found);
  const before = output === undefined ? beside : resolve(output, `${beside.replace(/^.*[/\\]/, '')}0`).slice(0, -1);
  const between = source.after.slice(0, source.after.length - extname(`x${source.after}`).length);
  return { before, digits: source.digits, after: `${between}.${format ?? extension}` };
}

/** Gives a check that throws if writing a path would lose a source, another result or, without `force`, any other file. */
export function guardFiles(sources: readonly string[], { force, checkOutput }: OutputOptions): (path: string) => void {
  const identityOf = (path: string): string | undefined => {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    return stats && `${stats.dev} ${stats.ino}`;
  };
  const kept = new Set(sources.map(identityOf));
  const claimed = new Set<string>();
  return (path) => {
    checkOutput?.(path);
    if (claimed.has(path)) throw new SqError('usage', text.filters.writtenTwice(path));
    claimed.add(path);
    const identity = identityOf(path);
    if (identity === undefined) return;
    if (kept.has(identity)) throw new SqError('conflict', text.filters.wouldReplaceSource(path));
    if (!force) throw new SqError('conflict', text.filters.outputExists(path));
  };
}
