import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../messages/error.ts';
import type { Ingested } from '../../server/schemas.ts';
import { EVERYTHING, go, view } from '../address.ts';
import { ApiError, refresh } from '../api.ts';
import { submitted } from '../parts/fields.ts';
import { toast } from '../parts/toast.tsx';
import { named, text } from '../text.ts';
import { firstDestination, PlaceFields, uriOf } from './destination.tsx';
import {
  type FormProps,
  LabelFields,
  labelsFrom,
  Outcome,
  SelectionRow,
  type Step,
  useTransfer,
} from './form-parts.tsx';
import { withFolder } from './selection.ts';

/** Of each list in the result, so many lines are shown. */
const MOST_LISTED = 12;

/** Stores a pack as many assets. */
export function IngestForm({ selection, repositories, modes, onClose }: FormProps): VNode {
  const [destination, setDestination] = useState(() => firstDestination(view.value, '', repositories));
  const [step, setStep] = useState<Step<Ingested>>({ is: 'asking' });
  const transfer = useTransfer(withFolder(selection), step);

  const ingest = async (event: Event): Promise<void> => {
    const field = submitted(event);
    try {
      const details = { uri: uriOf({ ...destination, name: '' }).replace(/#$/, '') || undefined, ...labelsFrom(field) };
      setStep({ is: 'working', bytes: 0 });
      const result = await transfer.finish<Ingested>('ingest', details, (bytes) => setStep({ is: 'working', bytes }));
      if (transfer.isCancelled) toast(headline(result));
      setStep({ is: 'done', result });
      refresh();
    } catch (error) {
      if (transfer.isCancelled && error instanceof ApiError) toast(error.message, 'failure');
      setStep({ is: 'asking', problem: messageOf(error) });
    }
  };

  if (step.is === 'done') return <Summary result={step.result} onClose={onClose} />;
  return (
    <form class="publish" onSubmit={ingest}>
      <SelectionRow selection={selection} />
      <fieldset disabled={step.is === 'working'}>
        {modes}
        <PlaceFields destination={destination} repositories={repositories} onChange={setDestination} />
        <LabelFields />
      </fieldset>
      <Outcome
        step={step}
        selection={selection}
        working={text.pack.sorting}
        hint={text.pack.hint}
        action={text.pack.add}
      />
    </form>
  );
}

function headline({ assets }: Ingested): string {
  const uris = (isNew: boolean): number =>
    new Set(assets.filter(({ status }) => (status === 'new') === isNew).map(({ uri }) => uri)).size;
  return text.pack.stored(uris(true), uris(false));
}

function Summary({ result, onClose }: { result: Ingested; onClose: () => void }): VNode {
  const problems = [...result.failures.map(({ error }) => error), ...result.warnings];
  const skipped = result.skipped.map(({ source, reason }) => `${source} (${named(text.pack.reasons, reason)})`);
  const show = (): void => {
    onClose();
    go({ ...EVERYTHING, order: 'newest' });
  };
  return (
    <div class="publish">
      <p role="status">{headline(result)}</p>
      {problems.length > 0 && <p class="warnings">{abridged(problems)}</p>}
      {skipped.length > 0 && (
        <details>
          <summary>{text.pack.skipped(result.files.skipped)}</summary>
          <p class="hint lines">{skipped.join('\n')}</p>
        </details>
      )}
      <footer>
        <button type="button" class="button primary" onClick={show}>
          {text.pack.show}
        </button>
      </footer>
    </div>
  );
}

const abridged = (lines: readonly string[]): string =>
  [
    ...lines.slice(0, MOST_LISTED),
    ...(lines.length > MOST_LISTED ? [text.pack.more(lines.length - MOST_LISTED)] : []),
  ].join('\n');
