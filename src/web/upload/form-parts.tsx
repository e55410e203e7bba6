// What the forms for one asset and for a pack have in common.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Repository } from '../../server/schemas.ts';
import { commaSeparated, keyValuePairs } from '../parts/fields.ts';
import { Icon } from '../parts/icon.tsx';
import { formatBytes, text } from '../text.ts';
import { type Selection, sizeOf } from './selection.ts';
import { Transfer } from './transfer.ts';

export interface FormProps {
  selection: Selection;
  repositories: readonly Repository[];
  /** The switch between the two forms. */
  modes: VNode | false;
  onClose: () => void;
}

export type Step<Result> =
  { is: 'asking'; problem?: string } | { is: 'working'; bytes?: number } | { is: 'done'; result: Result };

/** It ends with the form, and the page asks before it is left during the work. */
export function useTransfer(selection: Selection, step: Step<unknown>): Transfer {
  const [transfer] = useState(() => new Transfer(selection));
  useEffect(() => () => transfer.cancel(), []);
  useEffect(() => (step.is === 'working' ? askBeforeLeaving() : undefined), [step.is]);
  return transfer;
}

/** Returns the way to stop asking. */
function askBeforeLeaving(): () => void {
  const ask = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', ask);
  return () => removeEventListener('beforeunload', ask);
}

export function SelectionRow({ selection }: { selection: Selection }): VNode {
  return (
    <div class="selection">
      <Icon name="folder" />
      <span class="label">{selection.name}</span>
      <span class="count">
        {text.files(selection.files.length)} · {formatBytes(sizeOf(selection))}
      </span>
    </div>
  );
}

export function LabelFields(): VNode {
  return (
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
  );
}

/** What `LabelFields` hold, as the server takes it. */
export function labelsFrom(field: (name: string) => string): object {
  return { keywords: commaSeparated(field('keywords')), metadata: keyValuePairs(field('metadata')) };
}

/** The end of a form: what went wrong and the button, or the progress. `working` is shown once all is uploaded. */
export function Outcome(props: {
  step: Step<unknown>;
  selection: Selection;
  working: string;
  hint: string | false;
  action: string;
}): VNode {
  const { step, selection, working, hint, action } = props;
  const total = sizeOf(selection);
  if (step.is === 'working') {
    return (
      <div class="progress" role="status">
        {step.bytes === undefined ? <span class="spinner" /> : <progress max={total || 1} value={step.bytes} />}
        {step.bytes === undefined ? working : text.uploading(formatBytes(step.bytes), formatBytes(total))}
      </div>
    );
  }
  return (
    <>
      {step.is === 'asking' && step.problem && (
        <p class="problem" role="alert">
          {step.problem}
        </p>
      )}
      <footer>
        <p class="hint" role="status">
          {hint}
        </p>
        <button type="submit" class="button primary">
          {action}
        </button>
      </footer>
    </>
  );
}
