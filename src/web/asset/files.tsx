import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AssetDetails } from '../../server/schemas.ts';
import { useMayDownload } from '../api.ts';
import { useShortList } from '../parts/short-list.tsx';
import { formatBytes, text } from '../text.ts';

const SHOWN = { files: 100, differences: 8 };
/** Fewer files need no filter. */
const MANY_FILES = 12;

type File = AssetDetails['files'][number];

const fold = (name: string): string => name.normalize().toLowerCase();

export function Files({ asset }: { asset: AssetDetails }): VNode {
  const mayDownload = useMayDownload();
  const [filter, setFilter] = useState('');
  const [shown, more] = useShortList(
    asset.files.filter(({ path }) => fold(path).includes(fold(filter))),
    SHOWN.files,
  );
  return (
    <section class="files">
      {(asset.files.length > MANY_FILES || filter) && (
        <input
          value={filter}
          aria-label={text.filterFiles}
          placeholder={text.filterFiles}
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
      )}
      {shown.map(({ path, size, url }) => (
        <div key={path} class="file">
          <a href={url ?? undefined} target="_blank" rel="noreferrer">
            <FilePath path={path} />
          </a>
          <span class="count">{url || !mayDownload ? formatBytes(size) : text.linkedInPlace}</span>
        </div>
      ))}
      {more}
    </section>
  );
}

export function Differences({ from, to }: { from: AssetDetails; to: AssetDetails }): VNode {
  const [shown, more] = useShortList(changesBetween(from.files, to.files), SHOWN.differences);
  return (
    <section class="differences">
      <h3>{text.differences(from.version, to.version)}</h3>
      {shown.length === 0 && <p class="hint">{text.sameFiles}</p>}
      {shown.map(({ path, change }) => (
        <div key={path} class="file">
          <FilePath path={path} />
          <span class={`badge ${change}`}>{text.changes[change]}</span>
        </div>
      ))}
      {more}
    </section>
  );
}

function FilePath({ path }: { path: string }): VNode {
  const start = path.lastIndexOf('/') + 1;
  return (
    <span class="path">
      <span>{path.slice(0, start)}</span>
      {path.slice(start)}
    </span>
  );
}

/** Files that Squirrel stored have no hashes, and are compared by size. */
function changesBetween(
  from: readonly File[],
  to: readonly File[],
): { path: string; change: keyof typeof text.changes }[] {
  const [before, after] = [from, to].map((files) => new Map(files.map((file) => [file.path, file])));
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((path) => {
    const [old, now] = [before.get(path), after.get(path)];
    if (!old || !now) return { path, change: old ? 'removed' : 'added' };
    const isSame = old.sha256 && now.sha256 ? old.sha256 === now.sha256 : old.size === now.size;
    return isSame ? [] : { path, change: 'changed' };
  });
}
