import * as z from 'zod';
import { choice, flag, label, number, OPTIONAL, pair, vector } from '../values/parameters.ts';
import { list } from '../values/sections.ts';
import { IMAGE_PLANE } from './image-planes.ts';

export const CAMERA = z.strictObject({
  name: label(OPTIONAL, 'The name by which `--camera` and projections choose it.'),
  type: choice(['perspective', 'orthographic'], 'perspective', 'The projection: whether distant things look smaller.'),
  position: vector([0, 0, 10], 'Where it stands.'),
  lookAt: vector([0, 0, 0], 'The point in the middle of the picture.'),
  up: vector([0, 1, 0], 'Which way is up in the picture.'),
  twist: number(0, 'Rolls it about its line of sight.', { range: [-180, 180] }),
  focalLength: number(15, 'The focal length in millimetres. With the default `filmBack`, 15 is a normal lens.', {
    min: 1,
  }),
  angleOfView: number(
    OPTIONAL,
    'The angle that the camera sees across the width of the film. Give this or `focalLength`, not both.',
    { min: 0.2, max: 179 },
  ),
  orthographicWidth: number(10, 'How many units of the scene lie across the film of an orthographic camera.', {
    above: 0,
  }),
  filmBack: pair([0.4, 0.285], 'The width and height of the film, in inches.'),
  filmOffset: pair([0, 0], 'Shifts the frame without parallax, in inches.'),
  fit: choice(
    ['fill', 'horizontal', 'vertical'],
    'fill',
    'How the film is fitted to an image of another shape. With `fill`, the image never reaches past the film.',
  ),
  fitOffset: number(
    0,
    'Where film and image differ in shape, slides the image from one edge of the film to the other.',
    { min: -1, max: 1 },
  ),
  near: number(0.1, 'Nothing that is nearer than this is drawn.', { min: 0.1 }),
  far: number(200, 'Nothing that is further away than this is drawn.', { min: 0.1 }),
  depthOfField: flag(false, 'Blurs what is out of focus.'),
  fStop: number(5.6, 'Lower values blur more of what is out of focus.', { above: 0, range: [1.4, 32] }),
  autoFocus: flag(false, 'Focuses on whatever is in the middle of the image.'),
  focalDistance: number(OPTIONAL, 'The distance that is in focus, in feet. Default: the distance to `lookAt`.', {
    min: 0.001,
  }),
  unitsPerFoot: number(
    1,
    'How many scene units make a foot. Higher values make the scene a miniature, with more blur.',
    {
      above: 0,
      range: [0, 100],
    },
  ),
  stereo: flag(false, 'Writes a picture for each eye, `_left` and `_right`.'),
  eyeOffset: number(1, 'The distance between the eyes, in scene units.', { min: 0, range: [0, 5] }),
  parallel: flag(false, 'The eyes look straight ahead, and do not meet at `lookAt`.'),
  motionBlur: flag(false, 'Blurs the picture when the camera itself moves.'),
  image: flag(true, 'Writes the picture.'),
  mask: flag(false, 'Writes the matte, as `--matte` does.'),
  depth: flag(false, 'Writes the depth, as `--depth` does.'),
  imagePlanes: list(IMAGE_PLANE, 'image planes', 'Flat pictures behind the scene or in front of it.'),
});

export type CameraDefinition = z.output<typeof CAMERA>;
