// Has the repository's rules check what a push brings. The rules themselves are a layer above, and come as `site.gate`.
import { SqError } from '../../messages/error.ts';
import { pushSettings } from '../repository.ts';
import { existingAsset } from './confine.ts';
import { versionNeededBy } from './field-values.ts';
import { EMPTY, mergeField, splitName } from './merge-field.ts';
import type { Request, Response } from './protocol.ts';
import { merge } from './receive-fields.ts';
import type { Announce, PushGate, Site } from './site.ts';
import { observe } from './state.ts';

export const gateOf = ({ gate, repository }: Site): PushGate | undefined =>
  gate && pushSettings(repository).checksRules ? gate : undefined;

/** A pin that is refused stays where it is. The other edits are merged before that is thrown. */
export async function mergeAdmitted(site: Site, request: Request<'merge'>): Promise<Response<'merge'>> {
  const pins = Object.keys(request.fields).filter((name) => name.startsWith('pin:'));
  const gate = pins.length > 0 ? gateOf(site) : undefined;
  if (!gate) return merge(site, request);
  const asset = existingAsset(site.repository, request.path);
  const { state, versions } = await observe(asset, site.task);
  const fields = { ...request.fields };
  const [refusals, admitted]: [SqError[], Map<string, Announce>] = [[], new Map()];
  for (const name of pins) {
    const mine = state.fields[name] ?? EMPTY;
    const id = versionNeededBy(name, mergeField(name, mine, fields[name], request)?.value ?? null);
    if (id === undefined || id === versionNeededBy(name, mine.value) || !Object.hasOwn(versions, id)) continue;
    try {
      admitted.set(name, await gate.admitPin({ asset, version: versions[id] }, splitName(name)[1]));
    } catch (error) {
      if (!(error instanceof SqError)) throw error;
      refusals.push(error);
      delete fields[name];
    }
  }
  const merged = await merge(site, { ...request, fields });
  const warnings: string[] = [];
  for (const [name, announce] of admitted) if (merged.changed.includes(name)) warnings.push(...(await announce()));
  if (refusals.length > 0) throw new SqError(refusals[0].code, refusals.map(({ message }) => message).join('\n'));
  return warnings.length > 0 ? { ...merged, warnings } : merged;
}
