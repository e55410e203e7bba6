// Files are never rewritten, so after a renumbering one can still spell out a number that now means another version.
import { foldName } from '../../fileio/paths.ts';
import { versionNamed } from '../asset.ts';
import { parseVersion } from '../uri.ts';
import type { Reference } from './manifest.ts';

/** The number that a reference's text spells out, if that is not the version that it was recorded to mean. */
export function oldNumberIn({ written, uri, version, pin }: Reference): number | undefined {
  const spelled = pin === undefined ? (inUri(written) ?? inPath(written, uri)) : undefined;
  return spelled === version ? undefined : spelled;
}

function inUri(written: string): number | undefined {
  const wanted = /^[^:/#\\]{2,}:\/[^@]*@(v?\d+)(\/|$)/i.exec(written)?.[1];
  const version = wanted === undefined ? undefined : parseVersion(wanted);
  return typeof version === 'number' ? version : undefined;
}

/** A version's folder follows that of its asset. */
function inPath(written: string, uri: string): number | undefined {
  const [names, asset] = [foldName(written).split(/[/\\]/), foldName(uri.slice(uri.lastIndexOf('#') + 1))];
  const folder = names.findLast((name, at) => names[at - 1] === asset && versionNamed(name) !== undefined);
  return folder === undefined ? undefined : versionNamed(folder);
}
