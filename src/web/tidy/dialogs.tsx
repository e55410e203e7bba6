import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Hit, Repository } from '../../server/schemas.ts';
import { namesIn } from '../address.ts';
import { Dialog } from '../parts/dialog.tsx';
import { commaSeparated, submitted } from '../parts/fields.ts';
import { Icon } from '../parts/icon.tsx';
import { useStore } from '../store.ts';
import { text } from '../text.ts';
import { isChanging, moveAssets, tagAssets } from './changes.ts';
import { isName, newNames, type Renaming } from './new-names.ts';

interface Props {
  hits: readonly Hit[];
  onClose: () => void;
}

const MAX_KEYWORDS_SHOWN = 40;
const MAX_NAMES_SHOWN = 6;

export function TagDialog({ hits, onClose }: Props): VNode {
  const [removed, setRemoved] = useState<string[]>([]);
  const counts = new Map<string, number>();
  for (const keyword of hits.flatMap(({ keywords }) => keywords)) counts.set(keyword, (counts.get(keyword) ?? 0) + 1);
  const common = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MAX_KEYWORDS_SHOWN);
  const toggle = (keyword: string): void =>
    setRemoved(removed.includes(keyword) ? removed.filter((other) => other !== keyword) : [...removed, keyword]);
  const send = (field: (name: string) => string): Promise<unknown> =>
    tagAssets(
      hits.map(({ uri }) => uri),
      commaSeparated(field('keywords')),
      removed,
    );
  return (
    <Form title={text.tidy.tagTitle(hits.length)} action={text.tidy.apply} {...{ send, onClose }}>
      <label>
        {text.tidy.addKeywords}
        <input name="keywords" placeholder={text.keywordsHint} autocomplete="off" required={removed.length === 0} />
      </label>
      {common.length > 0 && (
        <div class="chips removable">
          {common.map(([keyword, count]) => (
            <button
              key={keyword}
              type="button"
              class="chip"
              aria-pressed={removed.includes(keyword)}
              aria-label={text.tidy.removeKeyword(keyword)}
              onClick={() => toggle(keyword)}
            >
              <span class="label">{keyword}</span>
              <span class="count">{count}</span>
              <Icon name="close" />
            </button>
          ))}
        </div>
      )}
    </Form>
  );
}

export function MoveDialog({ hits, onClose, repositories }: Props & { repositories: readonly Repository[] }): VNode {
  const [repository, setRepository] = useState(namesIn(hits[0].uri)[0]);
  const categories = repositories.find(({ name }) => name === repository)?.categories ?? [];
  const send = async (field: (name: string) => string): Promise<unknown> => {
    const path = field('category')
      .split('/')
      .map((part) => part.trim())
      .filter(Boolean)
      .join('/');
    const place = `${repository}:/${path}#`;
    // The category alone keeps the name, whatever signs are in it.
    const moves = hits
      .filter(({ uri }) => !uri.startsWith(place))
      .map(({ uri }) => ({ uri, to: `${repository}:/${path}/` }));
    return moves.length > 0 && moveAssets(moves, text.tidy.moved);
  };
  return (
    <Form title={text.tidy.moveTitle(hits.length)} action={text.tidy.move} {...{ send, onClose }}>
      <div class="side-by-side">
        {repositories.length > 1 && (
          <label>
            {text.repository}
            <select value={repository} onInput={({ currentTarget }) => setRepository(currentTarget.value)}>
              {repositories.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        <label>
          {text.category}
          <input
            name="category"
            list="move-categories"
            pattern={String.raw`[^#@:\\]*[^#@:\\\/\s][^#@:\\]*`}
            title={text.nameRule}
            placeholder={text.tidy.categoryHint}
            autocomplete="off"
            required
          />
        </label>
      </div>
      <datalist id="move-categories">
        {categories.map(({ path }) => (
          <option key={path} value={path} />
        ))}
      </datalist>
    </Form>
  );
}

export function RenameDialog({ hits, onClose }: Props): VNode {
  const isOne = hits.length === 1;
  const [renaming, setRenaming] = useState<Renaming>({
    pattern: isOne ? hits[0].name : '*',
    find: '',
    replacement: '',
  });
  const names = isOne
    ? [renaming.pattern.trim()]
    : newNames(
        hits.map(({ name }) => name),
        renaming,
      );
  const changed = hits.map((hit, index) => ({ ...hit, to: names[index] })).filter(({ name, to }) => name !== to);
  const places = changed.map(({ uri, to }) => uri.slice(0, uri.indexOf('#') + 1) + to);
  const problem = !changed.every(({ to }) => isName(to))
    ? text.nameRule
    : new Set(places).size < places.length && text.tidy.sameNames;
  const field = (label: string, key: keyof Renaming): VNode => (
    <label>
      {label}
      <input
        value={renaming[key]}
        autocomplete="off"
        onInput={({ currentTarget }) => setRenaming({ ...renaming, [key]: currentTarget.value })}
      />
    </label>
  );
  const send = (): Promise<unknown> =>
    moveAssets(
      changed.map(({ uri }, index) => ({ uri, to: places[index] })),
      text.tidy.renamed,
    );
  return (
    <Form
      title={text.tidy.renameTitle(hits.length)}
      action={text.tidy.rename}
      isReady={changed.length > 0 && !problem}
      {...{ send, onClose }}
    >
      {field(text.name, 'pattern')}
      {!isOne && (
        <>
          <p class="hint">{text.tidy.patternHint}</p>
          <div class="side-by-side">
            {field(text.tidy.find, 'find')}
            {field(text.tidy.replaceWith, 'replacement')}
          </div>
          <ul class="new-names">
            {changed.slice(0, MAX_NAMES_SHOWN).map(({ uri, name, to }) => (
              <li key={uri}>
                <span class="label">{name}</span>
                <Icon name="next" />
                <span class="label">{to}</span>
              </li>
            ))}
            {changed.length > MAX_NAMES_SHOWN && <li>{text.tidy.andMore(changed.length - MAX_NAMES_SHOWN)}</li>}
          </ul>
        </>
      )}
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
    </Form>
  );
}

function Form(props: {
  title: string;
  action: string;
  isReady?: boolean;
  send: (field: (name: string) => string) => Promise<unknown>;
  onClose: () => void;
  children: ComponentChildren;
}): VNode {
  const { title, action, isReady = true, send, onClose, children } = props;
  const isBusy = useStore(isChanging);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector('input')?.focus(), []);
  return (
    <Dialog title={title} onClose={onClose}>
      <form ref={form} class="publish" onSubmit={(event) => send(submitted(event)).then(onClose)}>
        <fieldset disabled={isBusy}>{children}</fieldset>
        <footer>
          {isBusy && <span class="spinner" />}
          <button type="submit" class="button primary" disabled={isBusy || !isReady}>
            {action}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
