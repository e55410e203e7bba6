/** Begins the line of Blender's output that says why the script stopped. */
export const MARKER = 'sq-failed:';

/**
 * Runs inside Blender 2.80 or later, in a folder that holds `job.json` and the copies that it names. It cuts every tie
 * to other files on disk, has the scene evaluated as for a render, and writes the meshes that the wanted objects come
 * to: their arrays to `arrays.bin`, and the rest to `result.json`.
 */
export const SCRIPT = `
import array, json, os, sys
import bpy

with open('job.json', encoding='utf-8') as source:
    job = json.load(source)
result = {'meshes': [], 'undrawn': []}
arrays = open('arrays.bin', 'wb')

def identity(block):
    return [block.name, os.path.basename(block.library.filepath.replace('\\\\', '/')) if block.library else '0.blend']

def cut_ties():
    for block in [*bpy.data.images, *bpy.data.fonts]:
        if block.packed_file or block.filepath in ('', '<builtin>'):
            continue
        location = job['locations'].get(json.dumps(identity(block), ensure_ascii=False, separators=(',', ':')))
        if location is None or getattr(block, 'source', 'FILE') != 'FILE':
            bpy.data.batch_remove([block])
        else:
            block.filepath = location
    for item in bpy.data.objects:
        for modifier in list(item.modifiers):
            if modifier.type in ('MESH_CACHE', 'MESH_SEQUENCE_CACHE', 'FLUID', 'OCEAN'):
                result['undrawn'].append([identity(item), modifier.bl_rna.name.replace(' Modifier', '')])
                item.modifiers.remove(modifier)
                continue
            for holder in (modifier, *getattr(modifier, 'bakes', ())):
                for name in ('bake_directory', 'simulation_bake_directory', 'directory'):
                    if hasattr(holder, name):
                        setattr(holder, name, '')
            cache = getattr(getattr(modifier, 'particle_system', modifier), 'point_cache', None)
            if cache and cache.use_external:
                cache.use_external = False
    for kind in ('volumes', 'cache_files', 'movieclips', 'sounds'):
        bpy.data.batch_remove(list(getattr(bpy.data, kind, ())))
    for tree in bpy.data.node_groups:
        for node in list(tree.nodes):
            if node.bl_idname.startswith('GeometryNodeImport'):
                tree.nodes.remove(node)

def store(items, field, code, width=1):
    values = array.array(code, bytes(4 * width * len(items)))
    items.foreach_get(field, values)
    start = arrays.tell()
    values.tofile(arrays)
    return [start, len(values)]

def describe(mesh, slots):
    if hasattr(mesh, 'calc_normals_split'):
        mesh.calc_normals_split()
        normals = store(mesh.loops, 'normal', 'f', 3)
    else:
        normals = store(mesh.corner_normals, 'vector', 'f', 3)
    layers = {}
    for layer in mesh.uv_layers:
        layers['uv:' + layer.name] = ['CORNER', store(layer.data, 'uv', 'f', 2)]
        if layer.active_render or 'uv:' not in layers:
            layers['uv:'] = layers['uv:' + layer.name]
    for layer in getattr(mesh, 'attributes', ()):
        if layer.domain not in ('POINT', 'CORNER') or layer.name.startswith('.'):
            continue
        if layer.data_type in ('FLOAT_COLOR', 'BYTE_COLOR'):
            layers['color:' + layer.name] = [layer.domain, store(layer.data, 'color', 'f', 4)]
            layers.setdefault('color:', layers['color:' + layer.name])
        elif layer.data_type == 'FLOAT2' and 'uv:' + layer.name not in layers:
            layers['uv:' + layer.name] = [layer.domain, store(layer.data, 'vector', 'f', 2)]
            layers.setdefault('uv:', layers['uv:' + layer.name])
    return {'positions': store(mesh.vertices, 'co', 'f', 3), 'corners': store(mesh.loops, 'vertex_index', 'i'),
            'sizes': store(mesh.polygons, 'loop_total', 'i'), 'slots': store(mesh.polygons, 'material_index', 'i'),
            'normals': normals, 'layers': layers, 'materials': slots}

def collect(depsgraph):
    wanted = {tuple(name) for name in job['objects']}
    # Later releases list what these come to as meshes of their own.
    shaped = ('CURVE', 'FONT', 'SURFACE') * (bpy.app.version < (3, 0)) + ('META',) * (bpy.app.version < (3, 4))
    known, corners, count = {}, 0, 0
    for instance in depsgraph.object_instances:
        item = instance.object
        head = identity((instance.parent if instance.is_instance else item).original)
        if tuple(head) not in wanted or not getattr(item.original, 'visible_camera', True):
            continue
        if any(system.settings.render_type == 'PATH' for system in item.particle_systems):
            result['undrawn'].append([head, 'Hair'])
        if not instance.show_self:
            continue
        if item.type in ('POINTCLOUD', 'VOLUME', 'CURVES', 'GPENCIL', 'GREASEPENCIL'):
            result['undrawn'].append([head, item.data.bl_rna.name])
        if item.type != 'MESH' and item.type not in shaped:
            continue
        slots = [slot.material and identity(slot.material.original) for slot in item.material_slots]
        key = ((item.data if item.type == 'MESH' else item.original).as_pointer(), json.dumps(slots))
        if key not in known:
            mesh = item.data if item.type == 'MESH' else item.to_mesh()
            known[key] = len(result['meshes']) if mesh and mesh.polygons else None
            if known[key] is not None:
                corners += len(mesh.loops)
                if corners > job['mostCorners']:
                    result['pastLimit'] = 'triangles'
                    return
                result['meshes'].append({**describe(mesh, slots), 'object': identity(item.original), 'placements': []})
        if known[key] is None:
            continue
        matrix = [value for column in instance.matrix_world.col for value in column]
        result['meshes'][known[key]]['placements'].append(matrix)
        count += 1
        if count > job['mostInstances']:
            result['pastLimit'] = 'instances'
            return

class Collector(bpy.types.RenderEngine):
    bl_idname = bl_label = 'SQ'
    outcome = RuntimeError('the scene was not evaluated')

    def render(self, depsgraph):
        try:
            Collector.outcome = collect(depsgraph)
        except Exception as error:
            Collector.outcome = error

def evaluate():
    # The last release of a series can read the files of the next, and no other can.
    major, minor = bpy.app.version[:2]
    if job['version'] // 100 > major + ((major, minor) in ((2, 93), (3, 6), (4, 5))):
        result['tooOld'] = bpy.app.version_string
        return
    bpy.ops.wm.open_mainfile(filepath=os.path.abspath('0.blend'), load_ui=False, use_scripts=False)
    # A mesh that was saved in Edit Mode is evaluated without its arrays.
    if bpy.context.mode != 'OBJECT':
        bpy.ops.object.mode_set(mode='OBJECT')
    cut_ties()
    scene = bpy.data.scenes.get(job['scene']) or bpy.data.scenes.new('sq')
    if not job['scene']:
        for item in bpy.data.objects:
            if identity(item) in job['objects']:
                scene.collection.objects.link(item)
    scene.camera = bpy.data.objects.new('sq', bpy.data.cameras.new('sq'))
    scene.collection.objects.link(scene.camera)
    scene.timeline_markers.clear()
    bpy.utils.register_class(Collector)
    settings = scene.render
    settings.engine = 'SQ'
    settings.resolution_x = settings.resolution_y = 32
    settings.resolution_percentage = 100
    # The compositor can write files, and Freestyle can run scripts.
    for name in ('use_compositing', 'use_sequencer', 'use_freestyle', 'use_multiview', 'use_border', 'use_stamp'):
        setattr(settings, name, False)
    layers = [layer for layer in scene.view_layers if layer.use] or [scene.view_layers[0]]
    for layer in scene.view_layers:
        layer.use = layer == layers[0]
    bpy.ops.render.render(scene=scene.name)
    if Collector.outcome:
        raise Collector.outcome

try:
    evaluate()
    arrays.close()
    with open('result.json', 'w', encoding='utf-8') as target:
        json.dump(result, target)
except Exception as error:
    print('\\n${MARKER}' + ' '.join(str(error).split()), flush=True)
    sys.exit(1)
`;
