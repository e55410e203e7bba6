// What the commands for a version's notes and for an asset's notes share.
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { changeAsset } from '../../repo/change.ts';
import { resolveVersion } from '../../repo/pin.ts';
import { editNotes, readNotes } from '../../repo/records/annotations.ts';
import type { Arguments, Options, Output, Session } from '../command.ts';
import { required, URI, uriOf } from './options.ts';

/** Without a version, the notes are the asset's own. */
interface Subject {
  asset: Asset;
  version?: number;
}

export const NOTES_OPTIONS = {
  uri: URI,
  notes: { type: 'value', short: 'n', aliases: ['note'], placeholder: 'TEXT' },
  overwrite: { type: 'switch', short: 'o' },
} as const satisfies Options;

/** Squirrel takes notes without quotes, so once `-u` has named the asset, further words belong to the notes. */
export function notesRequest(args: Arguments<typeof NOTES_OPTIONS>): { uri?: string; notes: string } {
  const notes = required(args.notes, '-n TEXT');
  if (args.uri !== undefined) return { uri: args.uri, notes: [notes, ...args.words].join(' ') };
  const uri = uriOf({ uri: args.words[0], words: args.words.slice(1) });
  return { uri: args.overwrite ? required(uri, 'URI') : uri, notes };
}

export function listNotes({ asset, version }: Subject): Output {
  const notes = readNotes(asset, version);
  return { json: { uri: asset.uri, version, notes }, lines: () => (notes === '' ? [] : notes.split('\n')) };
}

export async function saveNotes(
  { asset, version }: Subject,
  edit: { notes: string; overwrite: boolean },
  session: Session,
): Promise<Output> {
  const change = (): string => {
    // A colleague may have deleted the version while we waited for the lock.
    if (version !== undefined) resolveVersion(asset, version);
    return editNotes(asset, edit.notes, { version, overwrite: edit.overwrite });
  };
  const notes = await changeAsset(asset, change, session);
  const subject = version === undefined ? asset.uri : `${asset.uri}@${version}`;
  const words = text.annotations.notes;
  return {
    json: { uri: asset.uri, version, notes },
    lines: () => [notes === '' ? words.deleted(subject) : words.saved(subject)],
  };
}
