import { Accessor, type Extension, type GLTF, type JSONDocument, Logger, NodeIO } from '@gltf-transform/core';
import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import { checkLimit } from '../../base/limits.ts';
import { memoize } from '../../base/memoize.ts';
import { bufferViewBytes, extensionOf, type GltfFile, member } from './gltf-file.ts';

const DRACO = 'KHR_draco_mesh_compression';
const MESHOPT = 'EXT_meshopt_compression';
/** The ratified form of the same extension, which the same decoder reads. */
const RATIFIED_MESHOPT = 'KHR_meshopt_compression';

/** What a normalised integer is divided by, by component type. */
const FULL_SCALE: Record<number, number | undefined> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535 };

/** The file's number arrays: unpacked, de-interleaved and with sparse values filled in. */
export class Accessors {
  private constructor(
    private readonly list: Accessor[],
    private readonly path: string,
  ) {}

  /** glTF-Transform is shown only the arrays, so it copies no image and opens no URI. */
  static async decode(file: GltfFile): Promise<Accessors> {
    const { json, buffers } = file;
    const bufferViews = (json.bufferViews ?? []).map((view) => {
      const meshopt = extensionOf(view, MESHOPT) ?? extensionOf(view, RATIFIED_MESHOPT);
      return { ...view, extensions: meshopt ? { [MESHOPT]: meshopt } : undefined };
    });
    checkSizes(file, bufferViews);
    const dracoPrimitives = (json.meshes ?? [])
      .flatMap((mesh) => mesh.primitives)
      .filter((primitive) => extensionOf(primitive, DRACO))
      .map(({ attributes, indices, extensions }) => ({ attributes, indices, extensions }));

    const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const extensions: (typeof Extension)[] = [];
    if (dracoPrimitives.length > 0) extensions.push(await installDraco(io));
    if (bufferViews.some((view) => view.extensions)) extensions.push(await installMeshopt(io));
    const document = await io.registerExtensions(extensions).readJSON({
      json: {
        asset: { version: '2.0' },
        extensionsUsed: extensions.map((extension) => extension.EXTENSION_NAME),
        buffers: buffers.map((buffer, index) => ({ uri: `${index}`, byteLength: buffer.length })),
        bufferViews,
        accessors: json.accessors,
        meshes: [{ primitives: dracoPrimitives }],
      },
      resources: Object.fromEntries(buffers.entries()) as JSONDocument['resources'],
    });
    return new Accessors(document.getRoot().listAccessors(), file.path);
  }

  width(index: number): number {
    return this.#get(index).getElementSize();
  }

  /** Shared with every other caller, so copy before changing it. */
  readonly floats = memoize((index: number): Float32Array => {
    const accessor = this.#get(index);
    const array = accessor.getArray() ?? [];
    if (array instanceof Float32Array) return array;
    const floats = new Float32Array(array);
    const full = accessor.getNormalized() ? FULL_SCALE[accessor.getComponentType()] : undefined;
    if (full) for (let at = 0; at < floats.length; at++) floats[at] = Math.max(floats[at] / full, -1);
    return floats;
  });

  /** glTF's UV origin is the top left of the image, and ours the bottom left. Many primitives may share one array. */
  readonly uvs = memoize((index: number): Float32Array => {
    const flipped = this.floats(index).slice();
    for (let at = 1; at < flipped.length; at += 2) flipped[at] = 1 - flipped[at];
    return flipped;
  });

  integers(index: number): Uint32Array {
    const array = this.#get(index).getArray() ?? [];
    return array instanceof Uint32Array ? array : new Uint32Array(array);
  }

  #get(index: number): Accessor {
    return member(this.list, index, 'accessors', this.path);
  }
}

/** The library trusts every count, so they are checked before it allocates or reads past a buffer. */
function checkSizes(file: GltfFile, views: GLTF.IBufferView[]): void {
  let total = 0;
  const lengths = views.map((view, index) => {
    const packed = extensionOf<{ count: number; byteStride: number }>(view, MESHOPT);
    if (!packed) return bufferViewBytes(file, index).length;
    total += packed.count * packed.byteStride;
    return packed.count * packed.byteStride;
  });
  for (const { count, type, componentType, bufferView, byteOffset = 0, sparse } of file.json.accessors ?? []) {
    const size = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
    total += Math.abs(count * size) + Math.abs((sparse?.count ?? 0) * size);
    checkLimit('bytes', total, file.path);
    if (bufferView === undefined) continue;
    const stride = member(views, bufferView, 'bufferViews', file.path).byteStride ?? size;
    if (!(byteOffset + (count - 1) * stride + size <= lengths[bufferView])) {
      throw new SqError('bad-file', text.models.overrunBuffer(file.path));
    }
  }
  checkLimit('bytes', total, file.path);
}

async function installDraco(io: NodeIO): Promise<typeof Extension> {
  const [{ KHRDracoMeshCompression }, draco] = await Promise.all([
    import('@gltf-transform/extensions'),
    import('draco3dgltf'),
  ]);
  io.registerDependencies({ 'draco3d.decoder': await draco.default.createDecoderModule() });
  return KHRDracoMeshCompression;
}

async function installMeshopt(io: NodeIO): Promise<typeof Extension> {
  const [{ EXTMeshoptCompression }, { MeshoptDecoder }] = await Promise.all([
    import('@gltf-transform/extensions'),
    import('meshoptimizer/decoder'),
  ]);
  await MeshoptDecoder.ready;
  io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  return EXTMeshoptCompression;
}
