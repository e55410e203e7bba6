import { toast } from '../parts/toast.tsx';
import { text } from '../text.ts';

export async function copy(words: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(words);
  } catch {
    if (!copyByCommand(words)) return toast(text.cannotCopy(words), 'failure');
  }
  toast(text.copied(words));
}

/** A page on plain HTTP, as on a studio's own network, has no `navigator.clipboard`. */
function copyByCommand(words: string): boolean {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', words);
    event.preventDefault();
  };
  addEventListener('copy', fill);
  const isCopied = document.execCommand('copy');
  removeEventListener('copy', fill);
  return isCopied;
}
