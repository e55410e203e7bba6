// How references are shown.
import type { Dependency, VersionName } from '../../checkin/references/reports.ts';
import { text } from '../../messages/text.ts';
import { styled } from './terminal.ts';

export const nameOf = ({ uri, version }: VersionName): string => `${uri}@${version}`;

export function useOf(use: VersionName & { pin?: string | null }): string {
  return nameOf(use) + (use.pin ? ` (${use.pin})` : '');
}

/** Empty for a use that is up to date. */
export function stateOf({ status, pin, version, current, references }: Dependency): string {
  if (status === 'current') return '';
  if (status === 'missing') return styled('red', text.references.gone);
  const spellings = references.flatMap(({ from, oldNumber }) =>
    oldNumber ? text.clones.spelledIn(from, oldNumber) : [],
  );
  const behind = current === version ? [] : [text.references.behind(pin, current)];
  return styled('yellow', [...behind, ...new Set(spellings)].join('; '));
}

export function filesOf({ references }: Pick<Dependency, 'references'>): string {
  return styled('dim', text.references.namedIn([...new Set(references.map(({ from }) => from))]));
}
