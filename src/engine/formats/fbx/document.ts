import { SqError } from '../../../messages/error.ts';
import { text } from '../../../messages/text.ts';
import type { Vec3 } from '../../math/vector.ts';
import { narrowText } from '../text-scanner.ts';
import { childNamed, childrenNamed, type FbxNode, type FbxValue, stringIn } from './fbx-node.ts';
import { BINARY_MAGIC, parseBinary } from './parse-binary.ts';
import { parseText } from './parse-text.ts';
import { upgradeVersion6 } from './version-6.ts';

const VERSION = { oldest: 6000, current: 7000 };
/** A property's values follow its name, two type names and its flags. */
const PROPERTY_HEAD = 4;
/** Since FBX 2020, a file may count time in coarser ticks, and says so by another time code. */
const OLD_TIME_CODE = 127;
const TICKS_PER_SECOND = { old: 46_186_158_000, new: 141_120_000 };
const SNIFFED_BYTES = 4096;

/** A record's `Properties70`, over the defaults that the file gives for its kind of object. */
export class FbxProperties {
  readonly #values = new Map<FbxValue, FbxValue[]>();

  constructor(
    node: FbxNode | undefined,
    private readonly defaults?: FbxProperties,
  ) {
    for (const { values } of childNamed(node, 'Properties70')?.children ?? []) {
      this.#values.set(values[0], values.slice(PROPERTY_HEAD));
    }
  }

  number(name: string): number | undefined {
    const [value] = this.#values.get(name) ?? [];
    return Number.isFinite(value) ? (value as number) : this.defaults?.number(name);
  }

  vector(name: string): Vec3 | undefined {
    const [x, y, z] = (this.#values.get(name) ?? []).map(Number);
    return Number.isFinite(x + y + z) ? [x, y, z] : this.defaults?.vector(name);
  }

  string(name: string): string | undefined {
    const [value] = this.#values.get(name) ?? [];
    return typeof value === 'string' ? value : this.defaults?.string(name);
  }
}

/** A model, geometry, material, texture, deformer or the like. */
export interface FbxObject {
  node: FbxNode;
  name: string;
  /** `Mesh`, `Camera`, `Skin`, `Cluster`... */
  subtype: string;
  properties: FbxProperties;
  /** What is connected to it, in the file's order, and to which of its properties. */
  inputs: { object: FbxObject; property?: string }[];
}

export interface FbxDocument {
  path: string;
  creator: string;
  settings: FbxProperties;
  /** The unit of its times. */
  ticksPerSecond: number;
  objects: FbxObject[];
}

export function readDocument(bytes: Buffer, path: string): FbxDocument {
  const written: FbxNode = { name: '', values: [], children: parseRecords(bytes, path) };
  const header = childNamed(written, 'FBXHeaderExtension');
  const version = Number(childNamed(header, 'FBXVersion')?.values[0]);
  if (version < VERSION.oldest) throw new SqError('bad-file', text.models.unreadVersion(path, `FBX ${version / 1000}`));
  if (!childNamed(written, 'Connections')) throw new SqError('bad-file', text.models.truncated(path));

  const root = version < VERSION.current ? upgradeVersion6(written) : written;
  const objects = readObjects(root);
  for (const { values } of childNamed(root, 'Connections')?.children ?? []) {
    const [, from, to, property] = values;
    const object = objects.get(from);
    if (object) objects.get(to)?.inputs.push({ object, property: typeof property === 'string' ? property : undefined });
  }
  const settings = new FbxProperties(childNamed(root, 'GlobalSettings'));
  const timeCode = childNamed(childNamed(header, 'OtherFlags'), 'TCDefinition')?.values[0] ?? OLD_TIME_CODE;
  const ticksPerSecond = timeCode === OLD_TIME_CODE ? TICKS_PER_SECOND.old : TICKS_PER_SECOND.new;
  return { path, ticksPerSecond, creator: stringIn(header, 'Creator'), settings, objects: [...objects.values()] };
}

/** The objects of one kind that are connected to `owner` itself, not to one of its properties. */
export function inputsOf(owner: FbxObject | undefined, kind: string, subtype?: string): FbxObject[] {
  return (owner?.inputs ?? [])
    .filter(
      ({ object, property }) =>
        !property && object.node.name === kind && (subtype ?? object.subtype) === object.subtype,
    )
    .map(({ object }) => object);
}

function parseRecords(bytes: Buffer, path: string): FbxNode[] {
  if (bytes.toString('latin1', 0, BINARY_MAGIC.length) === BINARY_MAGIC) return parseBinary(bytes, path);
  const source = narrowText(bytes);
  if (/; FBX|FBXHeaderExtension/.test(source.toString('latin1', 0, SNIFFED_BYTES))) return parseText(source, path);
  throw new SqError('bad-file', text.models.wrongFormat(path, 'FBX'));
}

function readObjects(root: FbxNode): Map<FbxValue, FbxObject> {
  const kinds = childrenNamed(childNamed(root, 'Definitions'), 'ObjectType');
  const defaults = new Map(
    kinds.map((kind) => [kind.values[0], new FbxProperties(childNamed(kind, 'PropertyTemplate'))]),
  );
  const objects = new Map<FbxValue, FbxObject>();
  for (const node of childNamed(root, 'Objects')?.children ?? []) {
    const [id, name = '', subtype = ''] = node.values;
    const properties = new FbxProperties(node, defaults.get(node.name));
    objects.set(id, { node, name: `${name}`.replace(/^\w*::/, ''), subtype: `${subtype}`, properties, inputs: [] });
  }
  return objects;
}
