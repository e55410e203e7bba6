import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { AssetDetails, Published, Repository } from '../../server/schemas.ts';
import { go, namesIn, view } from '../address.ts';
import { ApiError, apiUrl, refresh, useApi } from '../api.ts';
import { commaSeparated, keyValuePairs, submitted } from '../parts/fields.ts';
import { Icon } from '../parts/icon.tsx';
import { toast } from '../parts/toast.tsx';
import { formatBytes, text } from '../text.ts';
import { DestinationFields, firstDestination, uriOf } from './destination.tsx';
import { type Selection, sizeOf } from './selection.ts';
import { Transfer } from './transfer.ts';

const TYPING_PAUSE_MS = 200;

type Step =
  { is: 'asking'; problem?: string } | { is: 'working'; bytes?: number } | { is: 'done'; published: Published };

const headline = ({ uri, version }: Published): string => text.published(namesIn(uri).at(-1) ?? uri, version);

export function PublishForm(props: {
  selection: Selection;
  repositories: readonly Repository[];
  onClose: () => void;
}): VNode {
  const { selection, repositories, onClose } = props;
  const [destination, setDestination] = useState(() => firstDestination(view.value, selection.name, repositories));
  const [step, setStep] = useState<Step>({ is: 'asking' });
  const [transfer] = useState(() => new Transfer(selection));
  useEffect(() => () => transfer.cancel(), []);
  useEffect(() => (step.is === 'working' ? askBeforeLeaving() : undefined), [step.is]);
  const uri = uriOf(destination);
  const existing = useApi<AssetDetails>(
    step.is === 'asking' && destination.name ? apiUrl('/asset', { uri }) : undefined,
    { pauseMs: TYPING_PAUSE_MS },
  );
  const total = sizeOf(selection);

  const open = (published: Published): void => {
    onClose();
    go({ page: 'asset', uri: published.uri });
    refresh();
  };
  const publish = async (event: Event): Promise<void> => {
    const field = submitted(event);
    try {
      const details = { uri, ...detailsFrom(field) };
      setStep({ is: 'working', bytes: 0 });
      const published = await transfer.publish(details, (bytes) => setStep({ is: 'working', bytes }));
      if (transfer.isCancelled || published.warnings.length === 0) toast(headline(published));
      if (transfer.isCancelled) return;
      if (published.warnings.length === 0) open(published);
      else setStep({ is: 'done', published });
    } catch (error) {
      // The server goes on publishing after the dialog is closed, and its refusal must not pass unseen.
      if (transfer.isCancelled && error instanceof ApiError) toast(error.message, 'failure');
      setStep({ is: 'asking', problem: messageOf(error) });
    }
  };

  if (step.is === 'done') return <Warnings published={step.published} onOpen={() => open(step.published)} />;
  return (
    <form class="publish" onSubmit={publish}>
      <div class="selection">
        <Icon name="folder" />
        <span class="label">{selection.name}</span>
        <span class="count">
          {text.files(selection.files.length)} · {formatBytes(total)}
        </span>
      </div>
      <fieldset disabled={step.is === 'working'}>
        <DestinationFields destination={destination} repositories={repositories} onChange={setDestination} />
        <DetailFields isNewVersion={existing.data !== undefined} />
      </fieldset>
      {step.is === 'asking' && step.problem && (
        <p class="problem" role="alert">
          {step.problem}
        </p>
      )}
      {step.is === 'working' ? (
        <div class="progress" role="status">
          {step.bytes === undefined ? <span class="spinner" /> : <progress max={total || 1} value={step.bytes} />}
          {step.bytes === undefined ? text.rendering : text.uploading(formatBytes(step.bytes), formatBytes(total))}
        </div>
      ) : (
        <footer>
          <p class="hint" role="status">
            {existing.data
              ? text.becomesVersion(existing.data.uri)
              : existing.error?.code === 'not-found' && text.becomesAsset}
          </p>
          <button type="submit" class="button primary">
            {text.publish}
          </button>
        </footer>
      )}
    </form>
  );
}

function DetailFields({ isNewVersion }: { isNewVersion: boolean }): VNode {
  return (
    <>
      <div class="side-by-side">
        <label>
          {text.keywords}
          <input name="keywords" placeholder={text.keywordsHint} autocomplete="off" />
        </label>
        <label>
          {text.metadata}
          <input name="metadata" placeholder={text.metadataHint} autocomplete="off" />
        </label>
      </div>
      <label>
        {text.notes}
        <textarea name="notes" placeholder={text.notesHint} />
      </label>
      <label class="check" hidden={!isNewVersion}>
        <input type="checkbox" name="clean" />
        {text.replaceFiles}
      </label>
    </>
  );
}

/** What `DetailFields` hold, as the server takes it. */
function detailsFrom(field: (name: string) => string): object {
  return {
    keywords: commaSeparated(field('keywords')),
    metadata: keyValuePairs(field('metadata')),
    notes: field('notes') || undefined,
    clean: field('clean') !== '',
  };
}

function Warnings({ published, onOpen }: { published: Published; onOpen: () => void }): VNode {
  return (
    <div class="publish">
      <p>{headline(published)}</p>
      <p class="warnings">{published.warnings.join('\n')}</p>
      <footer>
        <button type="button" class="button primary" onClick={onOpen}>
          {text.openAsset}
        </button>
      </footer>
    </div>
  );
}

/** Returns the way to stop asking. */
function askBeforeLeaving(): () => void {
  const ask = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', ask);
  return () => removeEventListener('beforeunload', ask);
}
