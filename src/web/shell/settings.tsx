import type { VNode } from 'preact';
import { messageOf } from '../../messages/error.ts';
import { apiUrl, call, session } from '../api.ts';
import { Dialog } from '../parts/dialog.tsx';
import { Segments } from '../parts/segments.tsx';
import { toast } from '../parts/toast.tsx';
import { LANGUAGES, language, theme } from '../preferences.ts';
import { type Store, useStore } from '../store.ts';
import { text } from '../text.ts';

export function Settings({ onClose }: { onClose: () => void }): VNode {
  const { name, link } = useStore(session) ?? {};
  const { keys } = text;
  const shortcuts = [
    [keys.search, '/'],
    [keys.move, '←', '→', '↑', '↓'],
    [keys.open, '↵'],
    [keys.play, text.space],
    [keys.versions, '[', ']'],
    [keys.compare, 'c'],
    [keys.publish, 'p'],
    [keys.back, 'Esc'],
    [keys.help, '?'],
  ];
  return (
    <Dialog title={text.settings} onClose={onClose}>
      <Choice label={text.theme} store={theme} names={text.themes} />
      <Choice label={text.language} store={language} names={LANGUAGES} />
      {name && (
        <div class="setting">
          <span>{text.signedInAs(name)}</span>
          <button type="button" class="button" onClick={signOut}>
            {link ? text.review.leave : text.signOut}
          </button>
        </div>
      )}
      <section class="wide">
        <h3>{text.keyboard}</h3>
        {shortcuts.map(([action, ...pressed]) => (
          <div key={action} class="help-row">
            <span>{action}</span>
            {pressed.map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </div>
        ))}
      </section>
      <section hidden={link !== undefined}>
        <h3>{text.searchTips}</h3>
        {Object.entries(text.tips).map(([query, meaning]) => (
          <div key={query} class="help-row">
            <span>{meaning}</span>
            <code>{query}</code>
          </div>
        ))}
      </section>
    </Dialog>
  );
}

function Choice<T extends string>({
  label,
  store,
  names,
}: {
  label: string;
  store: Store<T>;
  names: Record<T, string>;
}): VNode {
  const chosen = useStore(store);
  return (
    <div class="setting">
      <span>{label}</span>
      <Segments label={label} names={names} chosen={chosen} onChoose={(value) => store.set(value)} />
    </div>
  );
}

function signOut(): void {
  call('DELETE', apiUrl('/session')).then(
    // Behind a link, the browser may still have a token of its own.
    () => (session.value?.link ? location.assign('/') : session.set(null)),
    (error) => toast(messageOf(error), 'failure'),
  );
}
