import type { VNode } from 'preact';
import type { AssetDetails, Subject } from '../../server/schemas.ts';
import { type AssetView, addressOf, lastBrowse, namesIn } from '../address.ts';
import { apiUrl, useHasRole, useIsGuest, useMayDownload } from '../api.ts';
import { Breadcrumbs } from '../parts/breadcrumbs.tsx';
import { Icon, IconButton } from '../parts/icon.tsx';
import { ShareButton } from '../review/share-dialog.tsx';
import { StatusBadge } from '../review/status-badge.tsx';
import { formatAge, formatBytes, formatTime, named, text } from '../text.ts';
import { copy } from './clipboard.ts';
import { withVersion } from './versions.tsx';

export function AssetHeader({
  asset,
  subject,
  view,
}: {
  asset: AssetDetails;
  subject?: Subject;
  view: AssetView;
}): VNode {
  const { uri, version, latest, lock, time } = asset;
  const [isGuest, mayDownload, mayShare] = [useIsGuest(), useMayDownload(), useHasRole('admin')];
  const canZip = asset.files.every(({ url }) => url !== null);
  return (
    <header class="asset-header">
      {!isGuest && (
        <div class="asset-place">
          <a class="icon-button" href={addressOf(lastBrowse)} aria-label={text.toLibrary} title={text.toLibrary}>
            <Icon name="back" />
          </a>
          <Breadcrumbs names={namesIn(uri).slice(0, -1)} />
          <IconButton icon="link" label={text.copyLink} onClick={() => copy(location.href)} />
        </div>
      )}
      <h1>{asset.name}</h1>
      <p class="byline">
        <span>{(subject && text.viewer.subjects[subject.type]) ?? named(text.kinds, asset.kind)}</span>
        <span>{text.version(version)}</span>
        {asset.author && <span>{asset.author}</span>}
        {time && <time title={formatTime(time)}>{formatAge(time)}</time>}
        {asset.status && <StatusBadge status={asset.status} />}
        {version !== latest && (
          <a class="badge warn" href={addressOf(withVersion(view, asset, latest))}>
            {text.olderVersion(latest)}
          </a>
        )}
        {lock && (
          <b class="badge warn" title={lock.note}>
            <Icon name="locked" />
            {text.lockedBy(lock.user)}
          </b>
        )}
      </p>
      <div class="actions">
        {canZip && (
          <a class="button primary" href={apiUrl('/zip', { uri: `${uri}@${version}`, note: true })} download>
            <Icon name="download" />
            {text.download}
            <span class="count">{formatBytes(asset.bytes)}</span>
          </a>
        )}
        {!isGuest && (
          <button type="button" class="button" onClick={() => copy(view.version ? `${uri}@${view.version}` : uri)}>
            <Icon name="copy" />
            {text.copyUri}
          </button>
        )}
        {!asset.packed && !isGuest && (
          <button type="button" class="button" onClick={() => copy(asset.versionPath)}>
            <Icon name="folder" />
            {text.copyPath}
          </button>
        )}
        {mayShare && <ShareButton asset={asset} />}
      </div>
      {asset.packed && !isGuest && <p class="hint">{text.packedHint}</p>}
      {!canZip && mayDownload && <p class="hint">{text.cannotZip}</p>}
    </header>
  );
}
