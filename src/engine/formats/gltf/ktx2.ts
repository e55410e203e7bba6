import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';
import { text } from '../../../messages/text.ts';
import type { TextureImage } from '../../scene/texture-graph.ts';
import type { LoadContext, TextureRole, TextureSource } from '../load-context.ts';

/** The part of Basis Universal's JavaScript binding that is used here. */
interface Ktx2File {
  isValid(): boolean;
  getWidth(): number;
  getHeight(): number;
  getLevels(): number;
  startTranscoding(): boolean;
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    flags: number,
    channel0: number,
    channel1: number,
  ): boolean;
  close(): void;
  delete(): void;
}

interface Transcoder {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
}

const RGBA32 = 13;
/** The largest mip level worth transcoding for a preview, and the largest image taken on where it has no smaller. */
const WANTED_SIDE = 2048;
const LARGEST_SIDE = 8192;

let transcoder: Promise<Transcoder> | undefined;

/** Transcodes a Basis Universal (ETC1S or UASTC) KTX2 image. Like `context.texture`, it warns instead of failing. */
export async function loadKtx2(
  source: TextureSource,
  role: TextureRole,
  context: LoadContext,
): Promise<TextureImage | undefined> {
  const name = 'bytes' in source ? source.name : source.written;
  const found = 'bytes' in source ? undefined : context.files.resolve(source.written, source.from);
  const bytes = 'bytes' in source ? source.bytes : found && context.files.read(found);
  // The ordinary decoder knows how to report a missing file.
  if (!bytes) return context.texture(source, role);

  transcoder ??= startTranscoder();
  const file = new (await transcoder).KTX2File(bytes);
  try {
    const level = transcodeLevel(file);
    if (!level) context.warn(text.models.unreadableKtx2(name, LARGEST_SIDE));
    return level && { ...level, colorSpace: role === 'color' ? 'srgb' : 'linear' };
  } finally {
    file.close();
    file.delete();
  }
}

function transcodeLevel(file: Ktx2File): Omit<TextureImage, 'colorSpace'> | undefined {
  if (!file.isValid()) return undefined;
  const side = Math.max(file.getWidth(), file.getHeight());
  let level = 0;
  while (side >> level > WANTED_SIDE && level + 1 < file.getLevels()) level++;
  if (side >> level > LARGEST_SIDE || !file.startTranscoding()) return undefined;
  const [width, height] = [file.getWidth(), file.getHeight()].map((length) => Math.max(1, length >> level));
  const pixels = new Uint8Array(4 * width * height);
  return file.transcodeImage(pixels, level, 0, 0, RGBA32, 0, -1, -1) ? { width, height, pixels } : undefined;
}

/** three ships the transcoder as a CommonJS script in a package of modules, so Node will not import it. */
async function startTranscoder(): Promise<Transcoder> {
  const require = createRequire(join(import.meta.dirname, 'index.js'));
  const script = require.resolve('three/examples/jsm/libs/basis/basis_transcoder.js');
  const evaluate = compileFunction(`${readFileSync(script, 'utf8')}\nreturn BASIS;`, [
    'require',
    '__dirname',
    '__filename',
  ]);
  const create: (options: { wasmBinary: Uint8Array }) => Promise<Transcoder> = evaluate(
    require,
    dirname(script),
    script,
  );
  const started = await create({ wasmBinary: readFileSync(script.replace(/js$/, 'wasm')) });
  started.initializeBasis();
  return started;
}
