import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { text } from '../text.ts';
import { IconButton } from './icon.tsx';

/** Modal for as long as it is drawn. */
export function Dialog(props: { title: string; onClose: () => void; children: ComponentChildren }): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opened = dialog.current;
    opened?.showModal();
    opened?.focus();
    // Closing it gives the focus back.
    return () => opened?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-label={props.title} tabIndex={-1} onClose={props.onClose}>
      <header>
        <h2>{props.title}</h2>
        <IconButton icon="close" label={text.close} onClick={props.onClose} />
      </header>
      {props.children}
    </dialog>
  );
}
