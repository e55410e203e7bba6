// Compiles src/engine/backend/kernels (AssemblyScript) to dist/kernels.wasm. The result is cached by a hash of the sources.
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const KERNELS = join(ROOT, 'src/engine/backend/kernels');
const CACHE = join(ROOT, 'node_modules/.cache/sq-kernels');
const KERNEL_TYPES = { int: 'i32', float: 'f32', vector: 'v128', address: 'usize' };
const FEATURES = 'Atomics BulkMemory BulkMemoryOpt MutableGlobals NontrappingFPToInt SignExt SIMD128'.split(' ');
// A call spills every SIMD register, so small functions are inlined much more eagerly than by default.
const INLINE_SIZE = 260;
// The upper half of the first page, which the heap leaves to the kernels. AssemblyScript's own tables lie far below.
const POOL_ADDRESS = 32768;

function declareField([name, type]) {
  if (type !== 'matrix') return `${name}: ${KERNEL_TYPES[type] ?? type};`;
  const columns = [0, 1, 2, 3].map((column) => `${name}${column}: v128;`).join(' ');
  return `${columns} get ${name}(): usize { return changetype<usize>(this) + offsetof<this>('${name}0'); }`;
}

/** The module that kernels import as `./records`: a class for each record and an enum for each list of codes. */
async function declareRecords() {
  const entryPoints = [join(ROOT, 'src/engine/backend/runtime/records.ts')];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
  const { RECORDS, CODES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const classes = Object.entries(RECORDS).map(([name, fields]) => {
    const body = Object.entries(fields).map(declareField).join('\n');
    return `@unmanaged export class ${name} {\n${body.replaceAll('<this>', `<${name}>`)}\n}`;
  });
  const enums = Object.entries(CODES).map(([name, codes]) => `export const enum ${name} { ${codes.join(', ')} }`);
  return [...classes, ...enums].join('\n');
}

/**
 * V8 builds a vector constant anew at each use, with three to five instructions that compete with the arithmetic. This
 * turns each into one load from a table. Zero is cheap as it is, and a global cannot start from a load.
 */
function poolConstants(text) {
  const addresses = new Map();
  const load = (constant, lanes) => {
    if (lanes.split(' ').every((lane) => Number(lane) === 0)) return constant;
    if (!addresses.has(lanes)) addresses.set(lanes, POOL_ADDRESS + 16 * addresses.size);
    return `(v128.load (i32.const ${addresses.get(lanes)}))`;
  };
  const code = text.replace(/(?<!\(global .*)\(v128\.const i32x4 ([^)]+)\)/g, load);
  const words = Uint32Array.from([...addresses.keys()].flatMap((lanes) => lanes.split(' ')));
  const bytes = Buffer.from(words.buffer).toString('hex').replace(/../g, '\\$&');
  return code.replace(/\)\s*$/, () => `(data (i32.const ${POOL_ADDRESS}) "${bytes}"))`);
}

async function compile(sources) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const flags =
    '-O3 --noAssert --debug --runtime stub --use abort= --enable simd,threads --importMemory --sharedMemory';
  // Neither 64-bit addresses nor vectors passed to JavaScript concern us.
  const quiet = '--disableWarning 112 --disableWarning 201';
  const memory = '--noExportMemory --initialMemory 1 --maximumMemory 65536';
  const { error, stderr } = await asc.main(`index.ts -o kernels.wasm ${flags} ${memory} ${quiet}`.split(' '), {
    readFile: (path) => sources[posix.normalize(path)] ?? null,
    writeFile: (_, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  const module = binaryen.readBinary(binary);
  const features = FEATURES.reduce((all, feature) => all | binaryen.Features[feature], 0);
  module.setFeatures(features);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(true); // Keeps function names for profiles.
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE);
  module.optimize();
  const pooled = binaryen.parseText(poolConstants(module.emitText()));
  pooled.setFeatures(features);
  if (!pooled.validate()) throw new Error('The kernels are not valid once their constants are pooled');
  return pooled.emitBinary();
}

const sources = { 'records.ts': await declareRecords() };
for (const name of readdirSync(KERNELS, { recursive: true }).sort()) {
  if (name.endsWith('.ts')) sources[name.replaceAll(sep, '/')] = readFileSync(join(KERNELS, name), 'utf8');
}
const recipe = [import.meta.filename, join(ROOT, 'node_modules/assemblyscript/package.json')];
const key = JSON.stringify([sources, recipe.map((path) => readFileSync(path, 'utf8'))]);
const cached = join(CACHE, `${createHash('sha256').update(key).digest('hex')}.wasm`);
if (!existsSync(cached)) {
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(`${cached}.${process.pid}`, await compile(sources));
  renameSync(`${cached}.${process.pid}`, cached);
}
mkdirSync(join(ROOT, 'dist'), { recursive: true });
copyFileSync(cached, join(ROOT, 'dist/kernels.wasm'));
