import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { Repository } from '../../server/schemas.ts';
import { view } from '../address.ts';
import { useCanWrite, useIsLimited } from '../api.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Icon } from '../parts/icon.tsx';
import { Segments } from '../parts/segments.tsx';
import { toast } from '../parts/toast.tsx';
import { Store, useStore } from '../store.ts';
import { text } from '../text.ts';
import type { FormProps } from './form-parts.tsx';
import { IngestForm } from './ingest-form.tsx';
import { PublishForm } from './publish-form.tsx';
import { droppedFiles, looksLikePack, pickedFiles, type Selection } from './selection.ts';

/** Set while the dialog is open. */
const dialog = new Store<{ selection?: Selection } | undefined>(undefined);

export function beginPublishing(selection?: Selection): void {
  if (selection?.files.length === 0) toast(text.nothingDropped, 'failure');
  else dialog.set({ selection });
}

/** Makes the whole page a place to drop files, and holds the dialog that publishes them. */
export function Publishing({ repositories }: { repositories: readonly Repository[] }): VNode | null {
  const open = useStore(dialog);
  // A second drop must not take the place of an upload that is under way.
  const isHovering = useDrops(useCanWrite() && !open?.selection);
  const close = (): void => dialog.set(undefined);
  if (open) {
    return (
      <Dialog title={text.publish} onClose={close}>
        {open.selection ? (
          <Forms selection={open.selection} repositories={repositories} onClose={close} />
        ) : (
          <Chooser isHovering={isHovering} />
        )}
      </Dialog>
    );
  }
  return isHovering ? (
    <div class="drop-cover">
      <Icon name="upload" />
      {text.dropToPublish}
    </div>
  ) : null;
}

/** On an asset's page, what is dropped is that asset's next version. */
function Forms(props: Omit<FormProps, 'modes'>): VNode {
  const mayBePack = !useIsLimited() && view.value.page !== 'asset';
  const [mode, setMode] = useState<'one' | 'many'>(mayBePack && looksLikePack(props.selection) ? 'many' : 'one');
  const modes = mayBePack && (
    <Segments label={text.pack.storeAs} names={text.pack.modes} chosen={mode} onChoose={setMode} />
  );
  return mode === 'many' ? <IngestForm {...props} modes={modes} /> : <PublishForm {...props} modes={modes} />;
}

/** Says whether files are being held over the page. A drop that is not wanted must still not leave the page. */
function useDrops(isWanted: boolean): boolean {
  const [isHovering, setIsHovering] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      const { dataTransfer: transfer, type } = event;
      if (!transfer?.types.includes('Files')) return;
      event.preventDefault();
      transfer.dropEffect = isWanted ? 'copy' : 'none';
      setIsHovering(isWanted && (type === 'dragover' || (type === 'dragleave' && event.relatedTarget !== null)));
      if (type !== 'drop' || !isWanted) return;
      droppedFiles(transfer).then(beginPublishing, (error) => toast(messageOf(error), 'failure'));
    };
    const stop = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, onDrag, { signal: stop.signal });
    return () => stop.abort();
  }, [isWanted]);
  return isHovering;
}

function Chooser({ isHovering }: { isHovering: boolean }): VNode {
  const onChange = ({ currentTarget }: Event): void => {
    const { files } = currentTarget as HTMLInputElement;
    if (files) beginPublishing(pickedFiles(files));
  };
  return (
    <div class={`chooser ${isHovering ? 'hovering' : ''}`}>
      <Icon name="upload" />
      <p>{text.dropHere}</p>
      <div class="actions">
        <label class="button primary">
          {text.chooseFolder}
          <input type="file" {...{ webkitdirectory: true }} onChange={onChange} />
        </label>
        <label class="button">
          {text.chooseFiles}
          <input type="file" multiple onChange={onChange} />
        </label>
      </div>
    </div>
  );
}
