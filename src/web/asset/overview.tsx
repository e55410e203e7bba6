import type { ComponentChildren, VNode } from 'preact';
import type { AssetDetails, Hit, Relations } from '../../server/schemas.ts';
import { type AssetView, assetAddress, namesIn } from '../address.ts';
import { apiUrl, useApi, useCanWrite } from '../api.ts';
import { Poster } from '../parts/poster.tsx';
import { useShortList } from '../parts/short-list.tsx';
import { formatNumber, named, text } from '../text.ts';
import { Keywords, Metadata, Pins } from './annotations.tsx';
import { Notes } from './notes.tsx';

const SIMILAR = 6;
const RELATED = 8;

export function Overview({ asset, view }: { asset: AssetDetails; view: AssetView }): VNode {
  const { uri, version } = asset;
  const canWrite = useCanWrite();
  const query = { uri: `${uri}@${version}` };
  const { data: relations } = useApi<Relations>(apiUrl('/asset/relations', query));
  const isRendered = asset.preview.status === 'rendered';
  const { data: similar = [] } = useApi<Hit[]>(
    isRendered ? apiUrl('/similar', { ...query, limit: SIMILAR }) : undefined,
    { once: true },
  );
  const uses = (relations?.uses ?? []).map((use) => ({
    ...use,
    remark: text.statuses[use.status],
    warns: use.status !== 'current',
  }));
  const users = (relations?.usedBy ?? [])
    .toReversed()
    .map((user) => ({ ...user, remark: text.usesVersion(user.usesVersion) }));
  return (
    <>
      {asset.preview.warnings.length > 0 && <p class="warnings">{asset.preview.warnings.join('\n')}</p>}
      <Section title={text.versionNotes(version)} when={canWrite || asset.notes !== ''}>
        <Notes key={version} uri={uri} version={version} notes={asset.notes} />
      </Section>
      <Section title={text.assetNotes} when={canWrite || asset.assetNotes !== ''}>
        <Notes uri={uri} notes={asset.assetNotes} />
      </Section>
      <Section title={text.keywords} when={canWrite || asset.keywords.length > 0}>
        <Keywords asset={asset} />
      </Section>
      <Section title={text.pins} when>
        <Pins asset={asset} view={view} />
      </Section>
      <Section title={text.metadata} when={canWrite || Object.keys(asset.metadata).length > 0}>
        <Metadata asset={asset} />
      </Section>
      <Section title={text.uses} when={uses.length > 0}>
        <Related assets={uses} />
      </Section>
      <Section title={text.usedBy} when={users.length > 0}>
        <Related assets={users} />
      </Section>
      <Section title={text.details} when={Object.keys(asset.facts).length > 0}>
        {Object.entries(asset.facts).map(([key, value]) => (
          <div key={key} class="pair line">
            <span class="key">{named(text.facts, key)}</span>
            <span>{factText(key, value)}</span>
          </div>
        ))}
      </Section>
      <Section title={text.similar} when={similar.length > 0}>
        <div class="similar">
          {similar.map((hit) => (
            <a key={hit.uri} href={assetAddress(hit.uri)} aria-label={hit.name} title={hit.name}>
              <Poster url={hit.poster} kind={hit.kind} />
            </a>
          ))}
        </div>
      </Section>
    </>
  );
}

function Section({
  title,
  when,
  children,
}: {
  title: string;
  when: boolean;
  children: ComponentChildren;
}): VNode | null {
  return when ? (
    <section class="labelled" aria-label={title}>
      <h3>{title}</h3>
      <div>{children}</div>
    </section>
  ) : null;
}

function factText(key: string, value: AssetDetails['facts'][string]): string {
  const word = (item: string | number): string =>
    typeof item === 'number' ? formatNumber(item) : key === 'colors' ? named(text.colors, item) : item;
  return [value].flat().map(word).join(', ');
}

type RelatedAsset = Pick<Relations['uses'][number], 'uri' | 'version' | 'pin' | 'poster'> & {
  remark: string;
  warns?: boolean;
};

function Related({ assets }: { assets: readonly RelatedAsset[] }): VNode {
  const [shown, more] = useShortList(assets, RELATED);
  return (
    <>
      {shown.map(({ uri, version, pin, poster, remark, warns }, index) => (
        <a key={index} class="related" href={assetAddress(uri, version)} title={uri}>
          <Poster url={poster} />
          <span class="label">{namesIn(uri).at(-1)}</span>
          <span class="count">v{version}</span>
          <span class={`badge ${warns ? 'warn' : ''}`}>{pin ? `${pin} · ${remark}` : remark}</span>
        </a>
      ))}
      {more}
    </>
  );
}
