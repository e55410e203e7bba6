import type { VNode } from 'preact';
import { Store, useStore } from '../store.ts';
import { text } from '../text.ts';
import { IconButton } from './icon.tsx';

const SHOWN_MS = { news: 2_500, failure: 12_000 };
const WITH_ACTION_MS = 20_000;

export interface ToastAction {
  label: string;
  run: () => unknown;
}

const current = new Store<{ message: string; kind: keyof typeof SHOWN_MS; action?: ToastAction } | undefined>(
  undefined,
);
let timer: number | undefined;

export function toast(message: string, kind: keyof typeof SHOWN_MS = 'news', action?: ToastAction): void {
  current.set({ message, kind, action });
  clearTimeout(timer);
  timer = setTimeout(() => current.set(undefined), action ? WITH_ACTION_MS : SHOWN_MS[kind]);
}

export function Toasts(): VNode {
  const shown = useStore(current);
  const act = (): void => {
    current.set(undefined);
    shown?.action?.run();
  };
  return (
    <div class="toasts" aria-live="polite">
      {shown && (
        <div class={`toast ${shown.kind}`}>
          <span>{shown.message}</span>
          {shown.action && (
            <button type="button" class="button" onClick={act}>
              {shown.action.label}
            </button>
          )}
          {(shown.kind === 'failure' || shown.action) && (
            <IconButton icon="close" label={text.close} onClick={() => current.set(undefined)} />
          )}
        </div>
      )}
    </div>
  );
}
