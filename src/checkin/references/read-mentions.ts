import { dirname, join } from 'node:path';
import { isLfsPointer } from '../../engine/client.ts';
import { makeFolder, readText, saveAtomically } from '../../fileio/index.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { sha256Of } from '../../repo/store/digest.ts';
import { signatureOf, statExactly } from '../../repo/store/digest-memo.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import { LONGEST_PATH, type Mention, MOST_MENTIONS, type ScannedFile, type Scanner } from './scanners/scanner.ts';
import { scannerFor } from './scanners/table.ts';

/** Raise it when a scanner comes to find other things, so that files are read again. */
const SCANNER_REVISION = 3;
/** A smaller file is read as quickly as a note about it. */
const WORTH_REMEMBERING_BYTES = 4 << 20;
/** A file this new could be written again within one tick of its disk's clock. */
const SETTLING_MS = 2500;

/**
 * What a file names, each once. That depends on its bytes alone, so a large file is read only when it has changed.
 * Throws on content that its format does not allow.
 */
export async function readMentions(
  workspace: Workspace,
  { path, location }: { path: string; location: string },
  signal?: AbortSignal,
): Promise<Mention[]> {
  const scanner = await scannerFor(path);
  if (!scanner) return [];
  const [readAt, stats] = [Date.now(), statExactly(location)];
  const file = { path, location, size: Number(stats.size), signal };
  if (isLfsPointer(file)) return [];
  if (file.size < WORTH_REMEMBERING_BYTES) return scan(scanner, file);

  const memo = join(workspace.cacheFolder, 'mentions', `${sha256Of(`${path}\0${location}`).slice(0, 32)}.json`);
  const signature = `${SCANNER_REVISION} ${signatureOf(stats)}`;
  const known = recall(memo, signature);
  if (known) return known;
  const mentions = await scan(scanner, file);
  if (Math.max(Number(stats.mtimeMs), Number(stats.ctimeMs)) < readAt - SETTLING_MS)
    remember(memo, signature, mentions);
  return mentions;
}

async function scan(scanner: Scanner, file: ScannedFile): Promise<Mention[]> {
  const mentions = new Map<string, Mention>();
  for await (const { written, literal, isLegacy, fixedFolders } of scanner.mentions(file)) {
    if (written === '' || written.length > LONGEST_PATH || written.includes('\0')) continue;
    mentions.set(written, { written, literal, isLegacy, fixedFolders });
    if (mentions.size > MOST_MENTIONS) throw new SqError('limit', text.references.tooManyMentions(MOST_MENTIONS));
  }
  return [...mentions.values()];
}

function recall(memo: string, signature: string): Mention[] | undefined {
  try {
    const noted = JSON.parse(readText(memo)) as { signature: string; mentions: Mention[] };
    return noted.signature === signature && noted.mentions.every(({ written }) => written) ? noted.mentions : undefined;
  } catch {
    return undefined;
  }
}

function remember(memo: string, signature: string, mentions: Mention[]): void {
  try {
    makeFolder(dirname(memo));
    saveAtomically(memo, JSON.stringify({ signature, mentions }));
  } catch {
    // The next publish will read the file.
  }
}
