// The sending half of merging edits: which fields, pictures and log entries travel.
import { sha256Of } from '../store/digest.ts';
import type { Task } from '../task.ts';
import { ownerOf, versionNeededBy } from './field-values.ts';
import { EMPTY, type MergeRules, mergeField, splitName } from './merge-field.ts';
import { newEntries } from './merge-log.ts';
import type { Field, Labels, Peer, Previews, Response, Side, Snapshot } from './protocol.ts';
import { sendContent } from './send-content.ts';

const PREVIEWS_AT_ONCE = 100;

/** A field that the receiver has yet to merge. */
interface Pending {
  name: string;
  field: Field;
  /** The value that the receiver is going to take, if its own is to change. */
  outcome?: string | null;
}

export function rulesFor(sender: Peer, sent: Snapshot, prefer?: Side): MergeRules {
  return { sender: { key: sha256Of(sender.location).slice(0, 16), isRecorded: sent.isRecorded }, prefer };
}

/** Foresees the merge, so that only what matters travels. The receiver decides again, under its lock. */
export function pendingFields(sent: Snapshot, held: Snapshot | null, rules: MergeRules): Pending[] {
  const names = new Set([...Object.keys(sent.fields), ...Object.keys(held?.fields ?? {})]);
  return [...names].flatMap((name): Pending[] => {
    const [field, mine, owner] = [sent.fields[name] ?? EMPTY, held?.fields[name] ?? EMPTY, ownerOf(name)];
    if (owner !== undefined && sent.versions[owner] === undefined) return [];
    const merged = mergeField(name, mine, field, rules);
    if (JSON.stringify(merged) === JSON.stringify(mine)) return [];
    return [{ name, field, outcome: merged?.value === mine.value ? undefined : merged?.value }];
  });
}

/** What the receiver's rules need to know of a version before these fields arrive. */
export function labelsOf({ fields }: Snapshot, id: string): Labels {
  const ofKind = (kind: string): [string, string][] =>
    Object.entries(fields).flatMap(([name, { value }]) =>
      value !== null && name.startsWith(`${kind}:`) ? [[splitName(name)[1], value]] : [],
    );
  const [keywords, metadata] = [ofKind('keyword').map(([keyword]) => keyword), Object.fromEntries(ofKind('metadata'))];
  return { notes: fields[`notes:${id}`]?.value ?? '', keywords, metadata };
}

/** Merges the sender's edits, previews and log into the receiver's asset. */
export async function sendFields(
  { sender, receiver }: { sender: Peer; receiver: Peer },
  { sent, held }: { sent: Snapshot; held: Snapshot },
  rules: MergeRules,
  task: Task,
): Promise<Response<'merge'> & { bytes: number }> {
  const isHeld = (id?: string): boolean => id === undefined || held.versions[id] !== undefined;
  const pending = pendingFields(sent, held, rules).filter(({ name, outcome }) =>
    isHeld(versionNeededBy(name, outcome ?? null)),
  );
  const needsPictures = ({ name, outcome }: Pending): boolean => name.startsWith('previews:') && outcome !== undefined;
  const [pictured, plain] = [pending.filter(needsPictures), pending.filter((each) => !needsPictures(each))];
  let log = newEntries(sent.log, held.log).length > 0 ? sent.log : [];

  const result: Response<'merge'> & { bytes: number } = { changed: [], conflicts: [], bytes: 0 };
  while (pictured.length + plain.length + log.length > 0) {
    const batch = pictured.splice(0, PREVIEWS_AT_ONCE);
    const previews = await previewsOf(sender, sent, batch);
    const files = Object.values(previews).flatMap(({ pictures }) => pictures);
    const [from, to] = [
      { peer: sender, path: sent.path },
      { peer: receiver, path: held.path },
    ];
    result.bytes += await sendContent(from, to, { files, arePictures: true }, task);
    const fields = Object.fromEntries([...plain.splice(0), ...batch].map(({ name, field }) => [name, field]));
    const {
      changed,
      conflicts,
      warnings = [],
    } = await receiver.call('merge', { path: held.path, fields, previews, log, ...rules });
    result.changed = result.changed.concat(changed);
    result.conflicts = result.conflicts.concat(conflicts);
    result.warnings = [...(result.warnings ?? []), ...warnings];
    log = [];
  }
  return result;
}

async function previewsOf(sender: Peer, sent: Snapshot, fields: readonly Pending[]): Promise<Record<string, Previews>> {
  const versions = fields.flatMap(({ name }) => ownerOf(name) ?? []).map((id) => ({ id, version: sent.versions[id] }));
  return versions.length > 0 ? (await sender.call('previews', { path: sent.path, versions })).previews : {};
}
