import type { VNode } from 'preact';
import { Store, useStore } from '../store.ts';
import { text } from '../text.ts';
import { IconButton } from './icon.tsx';

const SHOWN_MS = { news: 2_500, failure: 12_000 };

const current = new Store<{ message: string; kind: keyof typeof SHOWN_MS } | undefined>(undefined);
let timer: number | undefined;

export function toast(message: string, kind: keyof typeof SHOWN_MS = 'news'): void {
  current.set({ message, kind });
  clearTimeout(timer);
  timer = setTimeout(() => current.set(undefined), SHOWN_MS[kind]);
}

export function Toasts(): VNode {
  const shown = useStore(current);
  return (
    <div class="toasts" aria-live="polite">
      {shown && (
        <div class={`toast ${shown.kind}`}>
          <span>{shown.message}</span>
          {shown.kind === 'failure' && (
            <IconButton icon="close" label={text.close} onClick={() => current.set(undefined)} />
          )}
        </div>
      )}
    </div>
  );
}
