import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { AssetDetails } from '../../server/schemas.ts';
import { type AssetView, addressOf, go, lastBrowse, TABS } from '../address.ts';
import { apiUrl, useApi, useHasRole, useIsGuest, useMayDownload } from '../api.ts';
import { Failure, Loading } from '../parts/notice.tsx';
import { type Drafting, useDraft } from '../review/draft.ts';
import { countComments, ReviewPanel, useReview } from '../review/review-panel.tsx';
import { Sketchpad } from '../review/sketchpad.tsx';
import { useShortcuts } from '../shortcuts.ts';
import { formatNumber, text } from '../text.ts';
import { useSubject } from '../viewer/subject.ts';
import { Viewer } from '../viewer/viewer.tsx';
import { AssetHeader } from './asset-header.tsx';
import { Differences, Files } from './files.tsx';
import { Log } from './log.tsx';
import { Overview } from './overview.tsx';
import { Filmstrip, Versions, withVersion } from './versions.tsx';

const detailsUrl = (uri: string, version?: string): string =>
  apiUrl('/asset', { uri: version ? `${uri}@${version}` : uri });

export function AssetPage({ view }: { view: AssetView }): VNode {
  const { data: asset, error } = useApi<AssetDetails>(detailsUrl(view.uri, view.version));
  const other = useApi<AssetDetails>(view.compare ? detailsUrl(view.uri, view.compare) : undefined);
  const mayDownload = useMayDownload();
  const subject = useSubject(asset);
  const draft = useDraft(asset, view);
  const page = useRef<HTMLElement>(null);
  useLayoutEffect(() => page.current?.focus(), []);

  const neighbour = (step: number): number | undefined => asset?.versions[asset.versions.indexOf(asset.version) + step];
  const show = (version?: number): (() => void) | undefined =>
    asset && version ? () => go(withVersion(view, asset, version), 'replace') : undefined;
  const compare = (version?: number): void => go({ ...view, compare: version?.toString() }, 'replace');
  const toggleCompare = (): void => compare(view.compare ? undefined : (neighbour(-1) ?? neighbour(1)));
  const leave = (): void => {
    if (draft.isDrawing || draft.strokes.length > 0 || draft.text !== '') draft.change({ isDrawing: false });
    else if (view.compare) compare();
    else go(lastBrowse);
  };
  useShortcuts({
    '[': show(neighbour(-1)),
    ']': show(neighbour(1)),
    c: toggleCompare,
    Escape: leave,
  });

  const failure = error ?? other.error;
  // A link can outlive its version or its pin, and the asset is then most likely still there.
  const latest: AssetView = { page: 'asset', uri: view.uri };
  const instead = view.version || view.compare ? { view: latest, label: text.openAsset } : undefined;
  return (
    <main ref={page} class="page asset" tabIndex={-1}>
      {failure ? <Failure error={failure} instead={instead} /> : !asset && <Loading />}
      {!failure && asset && (
        <div class="asset-layout">
          <AssetHeader asset={asset} subject={subject} view={view} />
          <div class="asset-pictures">
            {view.tab === 'review' && !view.compare ? (
              <Sketchpad asset={asset} draft={draft} />
            ) : (
              <Viewer
                asset={asset}
                subject={subject}
                mayDownload={mayDownload}
                other={other.data}
                onCompare={compare}
                onToggleCompare={toggleCompare}
              />
            )}
            {asset.history.length > 1 && <Filmstrip asset={asset} view={view} />}
          </div>
          <div class="asset-panels">
            <Panels asset={asset} other={other.data} view={view} draft={draft} />
          </div>
        </div>
      )}
    </main>
  );
}

function Panels(props: { asset: AssetDetails; other?: AssetDetails; view: AssetView; draft: Drafting }): VNode {
  const { asset, other, view, draft } = props;
  const review = useReview(asset);
  const [isGuest, mayComment] = [useIsGuest(), useHasRole('comment')];
  const tabs = TABS.filter((tab) => !isGuest || (tab !== 'log' && (tab !== 'review' || mayComment)));
  const { tab: shown = 'overview' } = view;
  const counts: Record<string, number | undefined> = {
    review: (review && countComments(review)) || undefined,
    versions: asset.versions.length,
    files: asset.files.length,
  };
  return (
    <>
      <nav class="tabs">
        {tabs.map((tab) => (
          <a
            key={tab}
            href={addressOf({ ...view, tab: tab === 'overview' ? undefined : tab })}
            aria-current={tab === shown}
          >
            {text.tabs[tab]}
            {counts[tab] !== undefined && <span class="count">{formatNumber(counts[tab])}</span>}
          </a>
        ))}
      </nav>
      {other && (shown === 'overview' || shown === 'files') && <Differences from={other} to={asset} />}
      {shown === 'overview' && <Overview asset={asset} view={view} />}
      {shown === 'review' && <ReviewPanel asset={asset} review={review} draft={draft} />}
      {shown === 'versions' && <Versions asset={asset} view={view} />}
      {shown === 'files' && <Files asset={asset} />}
      {shown === 'log' && <Log uri={asset.uri} />}
    </>
  );
}
