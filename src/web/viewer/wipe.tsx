import type { ComponentChildren, VNode } from 'preact';
import type { AssetDetails } from '../../server/schemas.ts';
import { Icon } from '../parts/icon.tsx';
import { text } from '../text.ts';
import { dragging } from './dragging.ts';
import type { Comparison } from './view-props.ts';

const STEP = 5;

/** The handle between two versions. `children` show the other one, to its left. */
export function Wipe(props: Comparison & { asset: AssetDetails; children?: ComponentChildren }): VNode {
  const { asset, other, wipe, onWipe, children } = props;
  const follow = ({ clientX }: PointerEvent, { left, width }: DOMRect): void =>
    onWipe(((clientX - left) / width) * 100);
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -STEP, ArrowRight: STEP, Home: -100, End: 100 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    onWipe(wipe + step);
  };
  return (
    <>
      {children && (
        <div class="stage-other" style={{ clipPath: `inset(0 ${100 - wipe}% 0 0)` }}>
          {children}
        </div>
      )}
      <span class="stage-label left">v{other.version}</span>
      <span class="stage-label right">v{asset.version}</span>
      <div
        class="wipe"
        role="slider"
        tabIndex={0}
        aria-label={text.wipe}
        aria-valuenow={Math.round(wipe)}
        style={{ left: `${wipe}%` }}
        onKeyDown={onKeyDown}
        {...dragging(follow, follow)}
      >
        <span>
          <Icon name="wipe" />
        </span>
      </div>
    </>
  );
}
