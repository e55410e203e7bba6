import { useLayoutEffect } from 'preact/hooks';

const ARROWS = /^Arrow|^(Home|End)$/;

/** Keys that work anywhere on the page, unless a dialog is open or the focused control has a use for them. */
export function useShortcuts(actions: Record<string, (() => void) | false | undefined>): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const action = actions[event.key];
      // AltGr, which German keyboards need for brackets, reports both Ctrl and Alt on Windows.
      const hasModifier = event.metaKey || event.ctrlKey !== event.altKey;
      const isBracket = event.altKey && '[]'.includes(event.key);
      if (!action || event.defaultPrevented || (hasModifier && !isBracket) || isTaken(event)) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}

function isTaken({ target, key }: KeyboardEvent): boolean {
  if (document.querySelector('dialog[open]')) return true;
  if (!(target instanceof Element)) return false;
  if (target.matches('[type=range]')) return ARROWS.test(key);
  if (target.matches('[type=checkbox]')) return key === ' ';
  return target.matches('input, textarea, select') || (key === ' ' && target.matches('button'));
}
