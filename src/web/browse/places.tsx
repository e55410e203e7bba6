import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Repository } from '../../server/schemas.ts';
import { addressOf, type BrowseView, placeOf } from '../address.ts';
import { Icon } from '../parts/icon.tsx';
import { formatNumber, text } from '../text.ts';

/** With more repositories than this, each starts folded. */
const FEW_REPOSITORIES = 2;

/** The tree of repositories and categories. */
export function Places({ view, repositories }: { view: BrowseView; repositories: readonly Repository[] }): VNode {
  const total = repositories.reduce((sum, { assets }) => sum + assets, 0);
  const startsOpen = repositories.length <= FEW_REPOSITORIES;
  return (
    <nav aria-label={text.library}>
      <a class="row" href={addressOf({ ...view, place: '' })} aria-current={view.place === ''}>
        <Icon name="all" />
        <span class="label">{text.allAssets}</span>
        <span class="count">{formatNumber(total)}</span>
      </a>
      {repositories.map((repository) => (
        <Branch key={repository.name} {...{ view, repository, startsOpen }} path="" assets={repository.assets} />
      ))}
    </nav>
  );
}

interface BranchProps {
  view: BrowseView;
  repository: Repository;
  path: string;
  assets: number;
  startsOpen?: boolean;
}

function Branch({ view, repository, path, assets, startsOpen }: BranchProps): VNode {
  const [toggled, setToggled] = useState<boolean>();
  const [place, prefix] = [placeOf([repository.name, path]), path && `${path}/`];
  const isOpen = toggled ?? (startsOpen || `${view.place}/`.startsWith(placeOf([repository.name, prefix])));
  const below = repository.categories.filter((category) => category.path.startsWith(prefix));
  const children = isOpen ? below.filter((category) => !category.path.includes('/', prefix.length)) : [];
  const name = path.split('/').at(-1) || repository.name;
  return (
    <div class="branch">
      {below.length > 0 && (
        <button
          type="button"
          class="twist"
          aria-expanded={isOpen}
          aria-label={text.expand(name)}
          onClick={() => setToggled(!isOpen)}
        >
          <Icon name="next" />
        </button>
      )}
      <a class="row" href={addressOf({ ...view, place })} aria-current={view.place === place}>
        <span class="label">{name}</span>
        <span class="count">{formatNumber(assets)}</span>
      </a>
      {children.map((child) => (
        <Branch key={child.path} {...{ view, repository }} {...child} />
      ))}
    </div>
  );
}
