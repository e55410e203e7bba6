import * as z from 'zod';
import { choice, flag, label, number, OPTIONAL, pair, vector } from '../values/parameters.ts';
import { list } from '../values/sections.ts';
import { IMAGE_PLANE } from './image-planes.ts';

export const CAMERA = z.strictObject({
  name: label(OPTIONAL, 'For `--camera`, and for projections.'),
  type: choice(['perspective', 'orthographic'], 'perspective', 'Whether what is far looks small.'),
  position: vector([0, 0, 10], 'Where it stands.'),
  lookAt: vector([0, 0, 0], 'The point in the middle of the picture.'),
  up: vector([0, 1, 0], 'Which way is up in the picture.'),
  twist: number(0, 'Rolls it about its line of sight.', { range: [-180, 180] }),
  focalLength: number(15, 'In millimetres, on the film back. With the default film, 15 is a normal lens.', { min: 1 }),
  angleOfView: number(OPTIONAL, 'Across the film, in place of `focalLength`.', { min: 0.2, max: 179 }),
  orthographicWidth: number(10, 'How many units of the scene lie across the film of an orthographic camera.', {
    above: 0,
  }),
  filmBack: pair([0.4, 0.285], 'The width and height of the film, in inches.'),
  filmOffset: pair([0, 0], 'Shifts the frame without parallax, in inches.'),
  fit: choice(
    ['fill', 'horizontal', 'vertical'],
    'fill',
    'Which side of the film spans the image. With `fill`, the image never reaches past the film.',
  ),
  fitOffset: number(0, 'Slides the image along the other side, from edge to edge.', { min: -1, max: 1 }),
  near: number(0.1, 'Nothing nearer is drawn.', { min: 0.1 }),
  far: number(200, 'Nothing further is drawn.', { min: 0.1 }),
  depthOfField: flag(false, 'Blurs what is out of focus.'),
  fStop: number(5.6, 'The lower, the shallower the focus.', { above: 0, range: [1.4, 32] }),
  autoFocus: flag(false, 'Focuses on whatever is in the middle of the image.'),
  focalDistance: number(OPTIONAL, 'In feet. Default: the distance to `lookAt`.', { min: 0.001 }),
  unitsPerFoot: number(1, 'The scale of the scene. The more, the smaller it is and the shallower the focus.', {
    above: 0,
    range: [0, 100],
  }),
  stereo: flag(false, 'Writes a picture for each eye, `_left` and `_right`.'),
  eyeOffset: number(1, 'The distance between the eyes, in scene units.', { min: 0, range: [0, 5] }),
  parallel: flag(false, 'The eyes look straight ahead, and do not meet at `lookAt`.'),
  motionBlur: flag(false, "Blurs by the camera's own movement."),
  image: flag(true, 'Writes the picture.'),
  mask: flag(false, 'Writes the matte, as `--matte` does.'),
  depth: flag(false, 'Writes the depth, as `--depth` does.'),
  imagePlanes: list(IMAGE_PLANE, 'image planes', 'Pictures behind the scene or before it.'),
});

export type CameraDefinition = z.output<typeof CAMERA>;
