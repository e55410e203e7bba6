import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { Repository } from '../../server/schemas.ts';
import { useCanWrite, useHasRole, useIsLimited } from '../api.ts';
import { Icon, IconButton, type IconName } from '../parts/icon.tsx';
import { toast } from '../parts/toast.tsx';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { deleteAssets, isChanging } from './changes.ts';
import { MoveDialog, RenameDialog, TagDialog } from './dialogs.tsx';
import { select, selectAll, selection, stopSelecting } from './selection.ts';

/** Starts selecting, for those who have no pointer to reveal a card's tick box. */
export function SelectButton(): VNode | null {
  const isSelecting = useStore(selection) !== undefined;
  if (!useCanWrite()) return null;
  const onClick = (): void => (isSelecting ? stopSelecting() : select([]));
  return <IconButton icon="select" class={isSelecting ? 'selecting' : ''} label={text.tidy.select} onClick={onClick} />;
}

/** What can be done to the selected assets. `url` is the search that they were chosen from. */
export function SelectionBar({
  url,
  repositories,
}: {
  url: string;
  repositories: readonly Repository[];
}): VNode | null {
  const [selected, isBusy, isLimited] = [useStore(selection), useStore(isChanging), useIsLimited()];
  const canTidy = useHasRole('admin') && !isLimited;
  const [open, setOpen] = useState<'tag' | 'move' | 'rename'>();
  // Nobody should delete what they can no longer see.
  useEffect(stopSelecting, [url]);
  useEffect(() => setOpen(undefined), [selected]);
  if (!selected) return null;

  const hits = [...selected.values()];
  const dialog = { hits, onClose: () => setOpen(undefined) };
  const action = (icon: IconName, label: string, onClick: () => void): VNode => (
    <button type="button" class="button" disabled={isBusy || hits.length === 0} onClick={onClick}>
      <Icon name={icon} />
      {label}
    </button>
  );
  return (
    <section class="selection-bar" aria-label={text.tidy.selection}>
      <span role="status">{isBusy ? <span class="spinner" /> : text.tidy.selected(hits.length)}</span>
      <button
        type="button"
        class="select-all"
        onClick={() => selectAll(url).catch((error) => toast(messageOf(error), 'failure'))}
      >
        {text.tidy.selectAll}
      </button>
      <div class="actions">
        {action('tag', text.tidy.tag, () => setOpen('tag'))}
        {canTidy && action('folder', text.tidy.move, () => setOpen('move'))}
        {canTidy && action('edit', text.tidy.rename, () => setOpen('rename'))}
        {canTidy && action('trash', text.tidy.delete, () => deleteAssets([...selected.keys()]))}
      </div>
      <IconButton icon="close" label={text.tidy.stopSelecting} onClick={stopSelecting} />
      {open === 'tag' && <TagDialog {...dialog} />}
      {open === 'move' && <MoveDialog {...dialog} repositories={repositories} />}
      {open === 'rename' && <RenameDialog {...dialog} />}
    </section>
  );
}
