// Rewrites the records of FBX 6 as those of FBX 7. There, objects go by their names, and a model holds its own mesh.
import { getOrInsert } from '../../base/memoize.ts';
import { arrayIn, childNamed, childrenNamed, type FbxNode, type FbxValue, stringIn } from './fbx-node.ts';
import { properties, record, Upgrade } from './upgrade.ts';
import { addTakes } from './version-6-takes.ts';

/** The layers that give each polygon a texture, and the property of a material that does so since. */
const TEXTURE_LAYERS = {
  LayerElementTexture: 'DiffuseColor',
  LayerElementEmissiveTextures: 'EmissiveColor',
  LayerElementTransparentTextures: 'TransparentColor',
  LayerElementNormalMapTextures: 'NormalMap',
  LayerElementBumpTextures: 'Bump',
};

export function upgradeVersion6(root: FbxNode): FbxNode {
  const old = (childNamed(root, 'Objects')?.children ?? []).map(withNewProperties);
  const byId = new Map(old.map((node) => [node.values[0], node]));
  const inputs = new Map<FbxValue, FbxValue[][]>();
  for (const { values } of childNamed(root, 'Connections')?.children ?? [])
    getOrInsert(inputs, values[2], () => []).push(values);

  const upgrade = new Upgrade();
  const shapes = new Map<string, string>();
  for (const node of old) {
    const [id, subtype] = [String(node.values[0]), String(node.values[1] ?? '')];
    // The views of the editor are saved as cameras.
    if (subtype === 'Camera' && id.startsWith('Model::Producer ')) continue;
    upgrade.add(node.name, id, subtype, node.children, id);
    const content = node.name === 'Model' ? addContent(upgrade, node, shapes) : undefined;
    const connected = (inputs.get(id) ?? []).map(([, from, , property]) => ({ from, property, node: byId.get(from) }));
    const isDressed =
      content !== undefined &&
      dress(
        upgrade,
        node,
        connected.flatMap((each) => each.node ?? []),
        inputs,
      );
    for (const { from, property, node: source } of connected) {
      if (!isDressed || source?.name !== 'Material')
        upgrade.connect(from, source?.name === 'Deformer' ? (content ?? id) : id, property);
    }
  }
  addTakes(upgrade, childNamed(root, 'Takes'), shapes);
  const settings = old.filter(({ name }) => name === 'GlobalSettings');
  return record(
    '',
    [],
    [...settings, record('Objects', [], upgrade.objects), record('Connections', [], upgrade.connections)],
  );
}

/** A property had one type name, and has two. */
function withNewProperties(node: FbxNode): FbxNode {
  const listed = childNamed(node, 'Properties60')?.children ?? [];
  const renewed = listed.map(({ values: [name, ...rest] }) => record('P', [name, '', ...rest]));
  const diffuse = renewed.filter(({ values }) => values[0] === 'Diffuse');
  const fallbacks = diffuse.map(({ values }) => record('P', ['DiffuseColor', ...values.slice(1)]));
  return { ...node, children: [record('Properties70', [], [...fallbacks, ...renewed]), ...node.children] };
}

/** Makes the mesh, camera or light in a model an object of its own. `shapes` gains the ids of its blend shapes. */
function addContent(upgrade: Upgrade, model: FbxNode, shapes: Map<string, string>): string | undefined {
  const [id, subtype] = model.values.map(String);
  if (subtype === 'Camera' || subtype === 'Light')
    upgrade.connect(upgrade.add('NodeAttribute', id, subtype, model.children), id);
  if (!childNamed(model, 'Vertices') && !childNamed(model, 'Points')) return undefined;
  // Other models that show the same mesh know it by this name.
  const geometry = upgrade.add(
    'Geometry',
    id,
    subtype,
    model.children,
    stringIn(model, 'NodeAttributeName') || undefined,
  );
  upgrade.connect(geometry, id);
  for (const shape of childrenNamed(model, 'Shape')) {
    const name = String(shape.values[0]);
    const weight = model.children[0].children.find(({ values }) => values[0] === name)?.values[4] ?? 0;
    const deformer = upgrade.add('Deformer', name, 'BlendShape', []);
    const channel = upgrade.add('Deformer', name, 'BlendShapeChannel', [properties({ DeformPercent: weight })]);
    upgrade.connect(deformer, geometry);
    upgrade.connect(channel, deformer);
    upgrade.connect(upgrade.add('Geometry', name, 'Shape', shape.children), channel);
    shapes.set(`${id}\0${name}`, channel);
  }
  return geometry;
}

/** Makes a material of each combination of material and textures that a polygon has. False if there are no textures. */
function dress(upgrade: Upgrade, model: FbxNode, connected: FbxNode[], inputs: Map<FbxValue, FbxValue[][]>): boolean {
  const materials = connected.filter(({ name }) => name === 'Material');
  const textures = connected.filter(({ name }) => name.endsWith('Texture'));
  if (textures.length === 0) return false;
  const slotAt = indicesOf(childNamed(model, 'LayerElementMaterial'), 'Materials');
  const layers = Object.entries(TEXTURE_LAYERS).map(([layer, property]) => ({
    property,
    at: indicesOf(childNamed(model, layer), 'TextureId'),
  }));
  const count = (arrayIn(model, 'PolygonVertexIndex') ?? []).filter((corner) => corner < 0).length;

  const slots = new Map<string, number>();
  const groups = new Int32Array(count).map((_, polygon) =>
    getOrInsert(slots, [slotAt(polygon), ...layers.map(({ at }) => at(polygon))].join(), () => {
      const material: FbxNode | undefined = materials[slotAt(polygon)] ?? materials[0];
      const id = upgrade.add('Material', String(material?.values[0] ?? ''), '', material?.children ?? []);
      upgrade.connect(id, model.values[0]);
      for (const [, from, , property] of (material && inputs.get(material.values[0])) ?? [])
        upgrade.connect(from, id, property);
      for (const { property, at } of layers)
        if (textures[at(polygon)]) upgrade.connect(textures[at(polygon)].values[0], id, property);
      return slots.size;
    }),
  );
  // The first layer of a name is the one that is read, and the geometry shares the model's records.
  model.children.splice(1, 0, record('LayerElementMaterial', [], [record('Materials', [() => groups])]));
  return true;
}

/** -1 where a polygon has none. */
function indicesOf(layer: FbxNode | undefined, name: string): (polygon: number) => number {
  const [indices, mapping] = [arrayIn(layer, name), stringIn(layer, 'MappingInformationType')];
  return (polygon) =>
    mapping === 'NoMappingInformation' ? -1 : (indices?.[mapping === 'AllSame' ? 0 : polygon] ?? -1);
}
