import { fbxObject, fbxRecords, glbFile } from './model-files.ts';

/** One glTF animation of one node. */
export const animation = (accessor, name, node, path, times, values, interpolation = 'LINEAR') => ({
  name,
  channels: [{ sampler: 0, target: { node, path } }],
  samplers: [{ input: accessor(times), output: accessor(values), interpolation }],
});

/** In one second, the clip `slide` moves it 2 along X, and `lift` 3 along Y. */
export const slidingTriangle = () =>
  glbFile(({ accessor, triangle }) => ({
    meshes: [triangle()],
    animations: [
      animation(
        accessor,
        'slide',
        0,
        'translation',
        [0, 1],
        [
          [0, 0, 0],
          [2, 0, 0],
        ],
      ),
      animation(
        accessor,
        'lift',
        0,
        'translation',
        [0, 1],
        [
          [0, 0, 0],
          [0, 3, 0],
        ],
      ),
    ],
  }));

const TICKS = 46_186_158_000;

/** The records of an FBX triangle (model 1, geometry 2), with one curve whose keys are a second apart. */
export function animatedFbx({ target = 1, property, lane, values, curve = {}, objects = [], links = [] }) {
  // The half tick makes the binary form store doubles.
  const keys = { KeyTime: values.map((_, key) => key * TICKS + 0.5), KeyValueFloat: values, ...curve };
  return fbxRecords({
    objects: [
      fbxObject(1, 'Model/Mesh', 'triangle'),
      fbxObject(2, 'Geometry/Mesh', '', {}, { Vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0], PolygonVertexIndex: [0, 1, -3] }),
      fbxObject(20, 'AnimationStack', 'Take 001'),
      fbxObject(21, 'AnimationLayer', 'Base'),
      fbxObject(22, 'AnimationCurveNode', ''),
      fbxObject(23, 'AnimationCurve', '', {}, keys),
      ...objects,
    ],
    links: [[1, 0], [2, 1], [21, 20], [22, 21], [22, target, property], [23, 22, `d|${lane}`], ...links],
  });
}
