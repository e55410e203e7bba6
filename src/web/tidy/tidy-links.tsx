// The sidebar's way to the duplicates and to the trash.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Deleted, Duplicates } from '../../server/tidying-schemas.ts';
import { assetAddress, namesIn } from '../address.ts';
import { type ApiError, apiUrl, useApi, useHasRole, useIsLimited } from '../api.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Icon } from '../parts/icon.tsx';
import { Failure, Loading } from '../parts/notice.tsx';
import { Poster } from '../parts/poster.tsx';
import { useShortList } from '../parts/short-list.tsx';
import { useStore } from '../store.ts';
import { formatAge, formatBytes, text } from '../text.ts';
import { deleteAssets, isChanging, restoreAssets } from './changes.ts';

const TRASH_ROWS = 50;

export function TidyLinks(): VNode | null {
  const [open, setOpen] = useState<'duplicates' | 'trash'>();
  const [isAdmin, isLimited] = [useHasRole('admin'), useIsLimited()];
  if (!isAdmin || isLimited) return null;
  const onClose = (): void => setOpen(undefined);
  return (
    <section aria-label={text.tidy.title}>
      <button type="button" class="row" onClick={() => setOpen('duplicates')}>
        <Icon name="copy" />
        {text.tidy.duplicates}
      </button>
      <button type="button" class="row" onClick={() => setOpen('trash')}>
        <Icon name="trash" />
        {text.tidy.trash}
      </button>
      {open === 'duplicates' && <DuplicatesDialog onClose={onClose} />}
      {open === 'trash' && <TrashDialog onClose={onClose} />}
    </section>
  );
}

/** A toast cannot be reached behind a dialog, so deleting closes it. */
function DuplicatesDialog({ onClose }: { onClose: () => void }): VNode {
  const { data, error } = useApi<Duplicates>(apiUrl('/duplicates'), { once: true });
  const [ticked, setTicked] = useState<string[]>([]);
  const isBusy = useStore(isChanging);
  const toggle = (uri: string): void =>
    setTicked(ticked.includes(uri) ? ticked.filter((other) => other !== uri) : [...ticked, uri]);
  return (
    <ListDialog
      title={text.tidy.duplicates}
      count={data?.total}
      nothing={text.tidy.noDuplicates}
      {...{ error, onClose }}
    >
      {data?.groups.map(({ likeness, assets }) => (
        <section key={`${likeness} ${assets[0].uri}`}>
          <h3>{text.tidy.likeness[likeness]}</h3>
          {assets.map(({ uri, name, poster, kind, bytes, time }) => (
            <div key={uri} class="tidy-row">
              <input type="checkbox" aria-label={uri} checked={ticked.includes(uri)} onInput={() => toggle(uri)} />
              <Poster url={poster} kind={kind} />
              <a href={assetAddress(uri)} onClick={onClose}>
                <Described name={name} details={[placeOf(uri), formatBytes(bytes), time && formatAge(time)]} />
              </a>
            </div>
          ))}
        </section>
      ))}
      <footer>
        <p class="hint">
          {data && data.total > data.groups.length && text.tidy.andMore(data.total - data.groups.length)}
        </p>
        <button
          type="button"
          class="button primary"
          disabled={isBusy || ticked.length === 0}
          onClick={() => deleteAssets(ticked).then(onClose)}
        >
          {text.tidy.deleteTicked(ticked.length)}
        </button>
      </footer>
    </ListDialog>
  );
}

function TrashDialog({ onClose }: { onClose: () => void }): VNode {
  const { data, error } = useApi<Deleted[]>(apiUrl('/trash'));
  const [shown, more] = useShortList(data ?? [], TRASH_ROWS);
  const isBusy = useStore(isChanging);
  // The reason for a refusal is in a toast, which the dialog would cover.
  const restore = async (id: string): Promise<unknown> => (await restoreAssets([id])) || onClose();
  return (
    <ListDialog title={text.tidy.trash} count={data?.length} nothing={text.tidy.trashEmpty} {...{ error, onClose }}>
      <p class="hint">{text.tidy.trashHint}</p>
      {shown.map(({ id, uri, name, user, time }) => (
        <div key={id} class="tidy-row">
          <div>
            <Described name={name} details={[placeOf(uri), user, time && formatAge(time)]} />
          </div>
          <button type="button" class="button" disabled={isBusy} onClick={() => restore(id)}>
            {text.tidy.restore}
          </button>
        </div>
      ))}
      {more}
    </ListDialog>
  );
}

const placeOf = (uri: string): string => namesIn(uri).slice(0, -1).join('/');

function Described({ name, details }: { name: string; details: (string | null)[] }): VNode {
  return (
    <>
      <span class="label">{name}</span>
      <span class="label count">{details.filter(Boolean).join(' · ')}</span>
    </>
  );
}

/** `count` is `undefined` until the list has come. */
function ListDialog(props: {
  title: string;
  count?: number;
  nothing: string;
  error?: ApiError;
  onClose: () => void;
  children: ComponentChildren;
}): VNode {
  const { title, count, nothing, error, onClose, children } = props;
  const content = (): ComponentChildren => {
    if (error) return <Failure error={error} />;
    if (count === undefined) return <Loading />;
    return count === 0 ? <p class="hint">{nothing}</p> : children;
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <div class="tidy-list">{content()}</div>
    </Dialog>
  );
}
