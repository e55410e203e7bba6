import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { MOST_IES_BYTES, type Photometry, parseIes } from '../../../formats/ies.ts';
import type { Beam } from '../../../formats/ies-beam.ts';
import { beamOf } from '../../../formats/ies-beam.ts';
import { compose, translation } from '../../../math/matrix.ts';
import { type Mat4, radians, type Vec3 } from '../../../math/vector.ts';
import { physicalLight } from '../../../scene/light.ts';
import { createMaterial } from '../../../scene/material.ts';
import type { Camera, Instance } from '../../../scene/scene.ts';
import { cylinder, plane } from '../../../scene/shapes/primitives.ts';
import type { Shot } from '../../../scene/shot.ts';
import type { Facts, Previewer } from '../previewer.ts';

// In metres. The fixture is on the up axis, so that it turns where it hangs.

const ROOM_SIZE = 8;
const DOWNLIGHT_HEIGHT = 2.3;
const UPLIGHT_HEIGHT = 0.3;
/** The wall is put where the edge of the beam meets it this far from the fixture, within limits. */
const THROW = 0.7;
const WALL_DISTANCE = { least: 0.16, most: 0.5 };
/** A fixture that sends less than this fraction of its light one way has a housing there. */
const SPILL = 0.02;
const HOUSING = { radius: 0.055, height: 0.14, gap: 0.01 };
const WARM_WHITE: Vec3 = [1, 0.86, 0.68];
const AMBIENT = 0.06;
/** A round beam would look the same all through the turn, so it leans by this many degrees, at first to the wall. */
const LEAN = 8;

const pitched = (position: Vec3, degrees: number): Mat4 =>
  compose(position, [Math.sin(radians(degrees / 2)), 0, 0, Math.cos(radians(degrees / 2))], [1, 1, 1]);

const CAMERA: Camera = {
  name: 'beam',
  worldFromCamera: pitched([0, 2, 5], -11),
  lens: { type: 'perspective', verticalFov: radians(36) },
};

/** The fixture hangs by a wall: high if it shines down, low if it shines up, and the nearer the narrower its beam. */
function beamShot(beam: Beam): Shot {
  const height = DOWNLIGHT_HEIGHT + (UPLIGHT_HEIGHT - DOWNLIGHT_HEIGHT) * beam.upwardFraction;
  const spread = THROW * Math.tan(radians(Math.min(beam.beamAngle / 2, 80)));
  const wallDistance = Math.min(WALL_DISTANCE.most, Math.max(WALL_DISTANCE.least, spread));
  const lean = beam.isRound ? LEAN * (1 - 2 * beam.upwardFraction) : 0;
  const light = physicalLight({
    type: 'point',
    name: 'fixture',
    worldFromLight: pitched([0, height, 0], -90 + lean),
    color: WARM_WHITE,
    intensity: 1,
    profile: beam.profile,
  });
  return {
    scene: { instances: [...room(wallDistance), ...housing(beam, height)], lights: [light], cameras: [], up: 'y' },
    lighting: { type: 'scene', ambient: AMBIENT, exposure: 'auto' },
    camera: CAMERA,
    turn: 'lighting',
    ground: 'none',
  };
}

function room(wallDistance: number): Instance[] {
  const geometry = plane(ROOM_SIZE);
  const matte = (name: string, baseColor: number, worldFromObject: Mat4): Instance => ({
    name,
    geometry,
    material: createMaterial({ name, baseColor, roughness: 1, specular: 0 }),
    worldFromObject,
  });
  return [
    matte('floor', 0.55, translation([0, 0, 0])),
    matte('wall', 0.8, pitched([0, ROOM_SIZE / 2, -wallDistance], 90)),
  ];
}

function housing({ upwardFraction }: Beam, height: number): Instance[] {
  if (upwardFraction > SPILL && upwardFraction < 1 - SPILL) return [];
  const offset = (HOUSING.gap + HOUSING.height / 2) * (upwardFraction < 0.5 ? 1 : -1);
  return [
    {
      name: 'housing',
      geometry: cylinder(HOUSING.radius, HOUSING.height, 32),
      material: createMaterial({ name: 'housing', baseColor: 0.3 }),
      worldFromObject: translation([0, height + offset, 0]),
    },
  ];
}

/** An IES profile, as its beam on a wall and a floor. */
export const beamPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { files } = context;
  if (files.size(path) > MOST_IES_BYTES)
    throw new SqError('limit', text.materials.fileTooLarge(path, MOST_IES_BYTES / 1e6));
  const photometry = parseIes(files.read(path), path);
  const beam = beamOf(photometry);
  return { subject: { shotAt: () => beamShot(beam) }, facts: factsOf(photometry, beam) };
};

function factsOf({ keywords, watts }: Photometry, beam: Beam): Facts {
  // Ultraviolet fixtures use the same format for radiant power, and say so with this keyword.
  const inCandelas = /^(cd|candelas?)$/i.test(keywords.get('_INTENSITYUNITS') ?? 'cd');
  const facts = {
    lumens: inCandelas ? Math.round(beam.lumens) : 0,
    candelas: inCandelas ? Math.round(beam.peakCandelas) : 0,
    beamangle: Math.round(beam.beamAngle),
    watts: Math.max(0, watts),
    manufacturer: keywords.get('MANUFAC') ?? '',
  };
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value));
}
