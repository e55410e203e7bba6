import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useCanWrite } from '../api.ts';
import { submitted } from '../parts/fields.ts';
import { Icon, IconButton } from '../parts/icon.tsx';
import { text } from '../text.ts';
import { editAsset } from './edit.ts';

interface NotesProps {
  uri: string;
  /** Without it, the asset's own notes. */
  version?: number;
  notes: string;
}

export function Notes(props: NotesProps): VNode | null {
  const { version, notes } = props;
  const canWrite = useCanWrite();
  const [isEditing, setIsEditing] = useState(false);
  const name = version === undefined ? text.assetNotes : text.versionNotes(version);
  if (isEditing) return <NotesEditor {...props} name={name} onDone={() => setIsEditing(false)} />;
  if (notes === '') {
    return canWrite ? (
      <button type="button" class="quiet-button" aria-label={text.editNotes(name)} onClick={() => setIsEditing(true)}>
        <Icon name="plus" />
        {text.addNotes}
      </button>
    ) : null;
  }
  return (
    <div class="notes line">
      <p>{notes}</p>
      {canWrite && <IconButton icon="edit" label={text.editNotes(name)} onClick={() => setIsEditing(true)} />}
    </div>
  );
}

/** A save is refused if somebody else has saved meanwhile. Their text is then shown, and the draft is kept. */
function NotesEditor({ uri, version, notes, name, onDone }: NotesProps & { name: string; onDone: () => void }): VNode {
  const [original] = useState(notes);
  const [draft, setDraft] = useState(notes);
  const [hasSeenTheirs, setHasSeenTheirs] = useState(false);
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);
  const save = async (event: Event): Promise<void> => {
    const body = { notes: submitted(event)('notes'), version, previous: hasSeenTheirs ? notes : original };
    if (await editAsset('PUT', 'notes', { uri }, body)) onDone();
    else setHasSeenTheirs(true);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && draft === original) onDone();
    if (event.key === 'Enter' && (event.metaKey || event.ctrlKey)) field.current?.form?.requestSubmit();
  };
  return (
    <form class="notes-editor" onSubmit={save}>
      {notes !== original && notes !== draft && <p class="theirs">{notes}</p>}
      <textarea
        ref={field}
        name="notes"
        aria-label={name}
        value={draft}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <div class="actions">
        <button type="submit" class="button primary">
          {text.save}
        </button>
        <button type="button" class="button" onClick={onDone}>
          {text.cancel}
        </button>
      </div>
    </form>
  );
}
