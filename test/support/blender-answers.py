"""What Blender would render of each file: blender -b -P blender-answers.py -- FOLDER FILE...

Writes FOLDER/N.bin for the Nth file, with eight floats to each corner of each triangle: its position and normal in the
world, and its UV. A file that this Blender cannot open gets none. FOLDER/nodes.json lists those with geometry nodes.
"""
import gzip, json, os, re, subprocess, sys
import bpy, numpy

def corners_of(depsgraph):
    for instance in depsgraph.object_instances:
        item = instance.object
        if item.type != 'MESH' or not instance.show_self:
            continue
        mesh = item.data
        mesh.calc_loop_triangles()
        mesh.calc_normals_split()
        def read(items, field, width, kind='f'):
            values = numpy.zeros(len(items) * width, kind)
            items.foreach_get(field, values)
            return values.reshape(-1, width)
        loops = read(mesh.loop_triangles, 'loops', 3, 'i').ravel()
        points = read(mesh.loops, 'vertex_index', 1, 'i').ravel()[loops]
        matrix = numpy.array(instance.matrix_world)
        positions = read(mesh.vertices, 'co', 3)[points] @ matrix[:3, :3].T + matrix[:3, 3]
        normals = read(mesh.loops, 'normal', 3)[loops] @ numpy.linalg.pinv(matrix[:3, :3])
        normals /= numpy.maximum(numpy.linalg.norm(normals, axis=1, keepdims=True), 1e-20)
        uvs = read(mesh.uv_layers[0].data, 'uv', 2)[loops] if mesh.uv_layers else numpy.zeros((len(loops), 2))
        yield numpy.hstack([positions, normals, uvs]).astype('f').tobytes()

class Answers(bpy.types.RenderEngine):
    bl_idname = bl_label = 'ANSWERS'

    def render(self, depsgraph):
        with open(os.path.join(folder, f'{index}.bin'), 'wb') as target:
            target.writelines(corners_of(depsgraph))

def series_of(path):
    start = open(path, 'rb').read(17)
    if start[:2] == b'\x1f\x8b':
        start = gzip.open(path).read(17)
    elif not start.startswith(b'BLENDER'):
        start = subprocess.run(['zstd', '-dc', path], capture_output=True).stdout[:17]
    return int(re.search(rb'[vV](\d+)', start)[1]) // 100

folder, *paths = sys.argv[sys.argv.index('--') + 1:]
bpy.utils.register_class(Answers)
with_nodes = []
for index, path in enumerate(paths):
    if series_of(path) > bpy.app.version[0]:
        continue
    bpy.ops.wm.open_mainfile(filepath=path, load_ui=False, use_scripts=False)
    if any(modifier.type == 'NODES' for item in bpy.data.objects for modifier in item.modifiers):
        with_nodes.append(index)
    if bpy.context.mode != 'OBJECT':
        bpy.ops.object.mode_set(mode='OBJECT')
    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new('answers', bpy.data.cameras.new('answers'))
    scene.render.engine = 'ANSWERS'
    scene.render.resolution_x = scene.render.resolution_y = 32
    scene.render.resolution_percentage = 100
    scene.render.use_compositing = scene.render.use_sequencer = scene.render.use_freestyle = False
    bpy.ops.render.render()
json.dump(with_nodes, open(os.path.join(folder, 'nodes.json'), 'w'))
