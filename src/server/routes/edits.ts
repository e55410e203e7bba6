import * as z from 'zod';
import { pinVersions } from '../../checkin/pin-versions.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import type { Asset } from '../../repo/asset.ts';
import { changeAsset } from '../../repo/change.ts';
import { checkPinName, upperName } from '../../repo/names.ts';
import { deletePin, readPins, resolveVersion, setPinLock } from '../../repo/pin.ts';
import { editKeywords, editMetadata, editNotes, readNotes } from '../../repo/records/annotations.ts';
import { isPinLocked } from '../../repo/records/pin-links.ts';
import { actingAs } from '../../repo/user/author.ts';
import type { Api, Call } from '../api.ts';
import { requestedAsset } from '../locate.ts';
import { includesRole } from '../roles.ts';
import { AssetQuery, Metadata } from '../schemas.ts';
import { refuseLinkedRecords } from '../stored-file.ts';

const Words = z.array(z.string().max(1000)).max(1000);
const Pin = z.string().max(200);
const Pins = z.object({ pins: z.record(z.string(), z.number()) });
const Version = z.number().int().min(1);
const Notes = z.object({
  notes: z.string(),
  version: Version.optional().describe("Without it, the asset's own notes"),
  append: z.boolean().optional(),
  previous: z.string().optional().describe('Refuse with 409 unless the notes are still these'),
});

export function editRoutes(api: Api): void {
  const edit = { role: 'publish', reach: 'asset', query: AssetQuery } as const;
  /** Runs `apply` under the asset's lock, and in the caller's name. */
  const change = async <T>(
    { query, caller, signal }: Call<unknown, { uri: string }>,
    apply: (asset: Asset, wanted?: number | string) => T,
  ): Promise<T> => {
    const { asset, wanted } = await requestedAsset(api, query.uri);
    refuseLinkedRecords(asset);
    return actingAs(caller.name, () => changeAsset(asset, () => apply(asset, wanted), { signal }));
  };

  api.route(
    {
      ...edit,
      method: 'PUT',
      path: '/asset/pin',
      summary: 'Point a pin at a version, and lock or unlock it. Unlocking needs the role admin',
      body: z.object({ pin: Pin, version: Version.optional(), locked: z.boolean().optional() }),
      response: Pins.extend({ warnings: Words }),
    },
    async (call) => {
      const { asset, wanted } = await requestedAsset(api, call.query.uri);
      const { pin, version = wanted, locked } = call.body;
      const target = { asset, version: resolveVersion(asset, version) };
      const options = { lock: locked, signal: call.signal };
      refuseLinkedRecords(asset);
      if (locked === false && isPinLocked(asset, checkPinName(pin))) {
        api.access.require(call.caller, 'admin', text.access.pinNeedsAdmin(upperName(pin), asset.uri));
      }
      const [{ warnings }] = await actingAs(call.caller.name, () => pinVersions(api.workspace, pin, [target], options));
      if (locked === false && includesRole(call.caller.role, 'admin'))
        await change(call, () => setPinLock(asset, pin, false));
      return { pins: readPins(asset), warnings };
    },
  );

  const PinQuery = AssetQuery.extend({ pin: Pin });
  api.route(
    { ...edit, method: 'DELETE', path: '/asset/pin', summary: 'Remove a pin', query: PinQuery, response: Pins },
    (call) =>
      change(call, (asset) => {
        deletePin(asset, call.query.pin);
        return { pins: readPins(asset) };
      }),
  );

  api.route(
    {
      ...edit,
      method: 'PATCH',
      path: '/asset/keywords',
      summary: 'Add and remove keywords',
      body: z.strictObject({ add: Words.optional(), remove: Words.optional() }),
      response: z.object({ keywords: Words }),
    },
    (call) => change(call, (asset) => ({ keywords: editKeywords(asset, call.body) })),
  );

  api.route(
    {
      ...edit,
      method: 'PATCH',
      path: '/asset/metadata',
      summary: 'Set and remove metadata',
      body: z.strictObject({ set: Metadata.optional(), remove: Words.optional() }),
      response: z.object({ metadata: Metadata }),
    },
    (call) => change(call, (asset) => ({ metadata: editMetadata(asset, call.body) })),
  );

  api.route(
    {
      ...edit,
      method: 'PUT',
      path: '/asset/notes',
      summary: 'Replace or add to the notes of an asset or a version',
      body: Notes,
      response: Notes.pick({ notes: true }),
    },
    (call) => change(call, (asset, wanted) => ({ notes: saveNotes(asset, call.body, wanted) })),
  );
}

function saveNotes(asset: Asset, edit: z.infer<typeof Notes>, inUri?: number | string): string {
  const wanted = edit.version ?? inUri;
  const version = wanted === undefined ? undefined : resolveVersion(asset, wanted);
  if (edit.previous !== undefined && edit.previous !== readNotes(asset, version)) {
    throw new SqError('conflict', text.server.notesChanged);
  }
  return editNotes(asset, edit.notes, { version, overwrite: !edit.append });
}
