// The rules and hooks, as a repository that is pushed to applies them.

import { checkKeywords, checkMetadata } from '../../repo/records/annotations.ts';
import { unlessRefused } from '../../repo/referenced-assets.ts';
import type { PushGate } from '../../repo/sync/site.ts';
import type { Task } from '../../repo/task.ts';
import type { Workspace } from '../../repo/user/workspace.ts';
import type { Candidate } from './candidate.ts';
import { declaredFor, type Section } from './declared.ts';
import { openPinGate } from './open-pin-gate.ts';

/** Older releases send these only after the version, so they cannot be asked of it. */
const WITHOUT_LABELS: Section = {
  file: '',
  lines: ['required_keywords = none', 'required_metadata = none', 'require_notes = none'],
};

export function pushGate(workspace: Workspace, task: Task): PushGate {
  return {
    async admitVersion(asset, { kind, files, recorded, labels, version }) {
      const declared = declaredFor(asset);
      if (!declared) return async () => [];
      const rules = labels ? declared.rules : [...declared.rules, WITHOUT_LABELS];
      const gate = new (await import('./version-gate.ts')).VersionGate(workspace, asset, { ...declared, rules }, task);
      const candidate: Candidate = {
        asset,
        kind,
        kept: { version, files, recorded },
        notes: labels?.notes,
        keywords: await unlessRefused(() => checkKeywords(labels?.keywords ?? [])),
        metadata: await unlessRefused(() => checkMetadata(labels?.metadata ?? {})),
      };
      await gate.admitVersion(candidate);
      return async () => {
        await gate.announceVersion(candidate, { version, unchanged: false });
        return [...gate.warnings];
      };
    },
    async announceRemarks({ asset, version }, remarks) {
      const gate = await openPinGate(workspace, asset, task);
      for (const remark of remarks) await gate?.announceRemark(remark, version);
      return [...(gate?.warnings ?? [])];
    },
    async admitPin({ asset, version }, pin) {
      const gate = await openPinGate(workspace, asset, task);
      await gate?.admitPin(pin, version);
      return async () => {
        await gate?.announcePin(pin, version);
        return [...(gate?.warnings ?? [])];
      };
    },
  };
}
