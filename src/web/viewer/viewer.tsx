import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { AssetDetails, Subject } from '../../server/schemas.ts';
import { Icon } from '../parts/icon.tsx';
import { Segments } from '../parts/segments.tsx';
import { text } from '../text.ts';
import { hasWebGl, ModelView } from './model-view.tsx';
import { PictureView } from './picture-view.tsx';
import { Turntable } from './turntable.tsx';
import { VideoView } from './video-view.tsx';
import type { ViewProps } from './view-props.ts';

type Mode = 'turntable' | 'model' | 'flat' | 'video';

const VIEWS: Record<Mode, (props: ViewProps) => VNode> = {
  turntable: Turntable,
  model: ModelView,
  flat: PictureView,
  video: VideoView,
};

/** The ways to look at each sort of subject. The first is shown first. */
const MODES: Record<Subject['type'], Mode[]> = {
  model: ['turntable', 'model'],
  maps: ['turntable', 'model', 'flat'],
  panorama: ['turntable', 'flat'],
  texture: ['flat', 'turntable'],
  picture: ['flat'],
  sequence: ['flat'],
  video: ['video'],
  other: ['turntable'],
};

interface ViewerProps {
  asset: AssetDetails;
  /** Absent until it is known. */
  subject?: Subject;
  /** The version to compare with. */
  other?: AssetDetails;
  mayDownload: boolean;
  onCompare: (version: number) => void;
  onToggleCompare: () => void;
}

export function Viewer({ asset, subject, other, mayDownload, onCompare, onToggleCompare }: ViewerProps): VNode {
  const [chosen, setChosen] = useState<Mode>();
  const [wipe, setWipe] = useState(50);
  const isPossible = (mode: Mode): boolean =>
    mode === 'model' ? mayDownload && hasWebGl() : mode !== 'video' || (mayDownload && !other);
  const modes = MODES[subject?.type ?? 'picture'].filter(isPossible);
  const mode = modes.find((each) => each === chosen) ?? modes[0] ?? 'turntable';
  const View = VIEWS[mode];
  const comparison = other && {
    other,
    wipe,
    onWipe: (position: number) => setWipe(Math.max(0, Math.min(100, position))),
  };
  return (
    <div class="viewer">
      <View asset={asset} subject={subject} comparison={comparison} mayDownload={mayDownload} />
      <div class="transport">
        {modes.length > 1 && (
          <Segments
            label={text.viewer.view}
            values={modes}
            names={text.viewer.modes}
            chosen={mode}
            onChoose={setChosen}
          />
        )}
        {other && (
          <select
            aria-label={text.compareWith}
            value={other.version}
            onChange={(event) => onCompare(Number(event.currentTarget.value))}
          >
            {asset.versions.toReversed().map((version) => (
              <option key={version} value={version}>
                v{version}
              </option>
            ))}
          </select>
        )}
        {asset.versions.length > 1 && (
          <button type="button" class="button" aria-pressed={other !== undefined} onClick={onToggleCompare}>
            <Icon name="compare" />
            {text.compare}
          </button>
        )}
      </div>
    </div>
  );
}
