import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { AssetDetails, Published } from '../../server/schemas.ts';
import { go, namesIn, view } from '../address.ts';
import { ApiError, apiUrl, refresh, useApi } from '../api.ts';
import { submitted } from '../parts/fields.ts';
import { toast } from '../parts/toast.tsx';
import { text } from '../text.ts';
import { DestinationFields, firstDestination, uriOf } from './destination.tsx';
import {
  type FormProps,
  LabelFields,
  labelsFrom,
  Outcome,
  SelectionRow,
  type Step,
  useTransfer,
} from './form-parts.tsx';

const TYPING_PAUSE_MS = 200;

const headline = ({ uri, version }: Published): string => text.published(namesIn(uri).at(-1) ?? uri, version);

export function PublishForm({ selection, repositories, modes, onClose }: FormProps): VNode {
  const [destination, setDestination] = useState(() => firstDestination(view.value, selection.name, repositories));
  const [step, setStep] = useState<Step<Published>>({ is: 'asking' });
  const transfer = useTransfer(selection, step);
  const uri = uriOf(destination);
  const existing = useApi<AssetDetails>(
    step.is === 'asking' && destination.name ? apiUrl('/asset', { uri }) : undefined,
    { pauseMs: TYPING_PAUSE_MS },
  );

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
      const published = await transfer.finish<Published>('publish', details, (bytes) =>
        setStep({ is: 'working', bytes }),
      );
      if (transfer.isCancelled || published.warnings.length === 0) toast(headline(published));
      if (transfer.isCancelled) return;
      if (published.warnings.length === 0) open(published);
      else setStep({ is: 'done', result: published });
    } catch (error) {
      // The server goes on publishing after the dialog is closed, and its refusal must not pass unseen.
      if (transfer.isCancelled && error instanceof ApiError) toast(error.message, 'failure');
      setStep({ is: 'asking', problem: messageOf(error) });
    }
  };

  if (step.is === 'done') return <Warnings published={step.result} onOpen={() => open(step.result)} />;
  const hint = existing.data
    ? text.becomesVersion(existing.data.uri)
    : existing.error?.code === 'not-found' && text.becomesAsset;
  return (
    <form class="publish" onSubmit={publish}>
      <SelectionRow selection={selection} />
      <fieldset disabled={step.is === 'working'}>
        {modes}
        <DestinationFields destination={destination} repositories={repositories} onChange={setDestination} />
        <DetailFields isNewVersion={existing.data !== undefined} />
      </fieldset>
      <Outcome step={step} selection={selection} working={text.rendering} hint={hint} action={text.publish} />
    </form>
  );
}

function DetailFields({ isNewVersion }: { isNewVersion: boolean }): VNode {
  return (
    <>
      <LabelFields />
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
    ...labelsFrom(field),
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
