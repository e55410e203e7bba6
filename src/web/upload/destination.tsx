import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Repository } from '../../server/schemas.ts';
import { namesIn, type View } from '../address.ts';
import { text } from '../text.ts';

export interface Destination {
  /** Empty while there is none yet. */
  repository: string;
  /** Empty leaves it to the asset's kind. */
  category: string;
  name: string;
}

/** On an asset's page that asset, and otherwise the category that is being browsed. */
export function firstDestination(view: View, name: string, repositories: readonly Repository[]): Destination {
  const usual = (repositories.find(({ isDefault }) => isDefault) ?? repositories[0])?.name ?? '';
  const names =
    view.page === 'asset' ? namesIn(view.uri) : [...namesIn(view.page === 'browse' ? view.place : ''), name];
  const [repository = usual, ...categories] = names.slice(0, -1);
  return { repository, category: categories.join('/'), name: names.at(-1) ?? name };
}

export function uriOf({ repository, category, name }: Destination): string {
  const path = category
    .split('/')
    .map((part) => part.trim())
    .filter(Boolean)
    .join('/');
  return `${repository && `${repository}:`}${path && `/${path}#`}${name.trim()}`;
}

interface FieldProps {
  destination: Destination;
  repositories: readonly Repository[];
  onChange: (changed: Destination) => void;
}

function bind(
  { destination, onChange }: FieldProps,
  field: keyof Destination,
): { value: string; onInput: (event: Event) => void } {
  return {
    value: destination[field],
    onInput: (event) => onChange({ ...destination, [field]: (event.currentTarget as HTMLInputElement).value }),
  };
}

export function DestinationFields(props: FieldProps): VNode {
  const nameField = useRef<HTMLInputElement>(null);
  useEffect(() => nameField.current?.focus(), []);
  return (
    <>
      <label>
        {text.name}
        <input
          ref={nameField}
          {...bind(props, 'name')}
          pattern={String.raw`[^.#@:\/\\][^#@:\/\\]*`}
          title={text.nameRule}
          autocomplete="off"
          required
        />
      </label>
      <PlaceFields {...props} />
    </>
  );
}

/** The repository and the category. */
export function PlaceFields(props: FieldProps): VNode {
  const { destination, repositories } = props;
  const categories = repositories.find(({ name }) => name === destination.repository)?.categories ?? [];
  return (
    <>
      <div class="side-by-side">
        {repositories.length > 1 && (
          <label>
            {text.repository}
            <select {...bind(props, 'repository')}>
              {repositories.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        <label>
          {text.category}
          <input
            {...bind(props, 'category')}
            list="categories"
            pattern={String.raw`[^#@:\\]*`}
            title={text.nameRule}
            placeholder={text.categoryHint}
            autocomplete="off"
          />
        </label>
      </div>
      <datalist id="categories">
        {categories.map(({ path }) => (
          <option key={path} value={path} />
        ))}
      </datalist>
    </>
  );
}
