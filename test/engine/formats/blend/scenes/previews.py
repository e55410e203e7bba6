"""Saves assets into the folder that is given, each in a folder of its own."""
import os, sys
import bpy

os.chdir(sys.argv[-1])

def start():
    bpy.ops.wm.read_factory_settings(use_empty=True)

def save(path):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath(path), compress=True)

def painted(path, color):
    """A material whose colour is an image on disk."""
    os.makedirs(os.path.dirname(path), exist_ok=True)
    image = bpy.data.images.new(path, 1, 1)
    image.pixels, image.filepath_raw, image.file_format = color, os.path.abspath(path), 'PNG'
    image.save()
    material = bpy.data.materials.new(os.path.basename(path))
    material.use_nodes = material.use_fake_user = True
    tree = material.node_tree
    texture, diffuse = tree.nodes.new('ShaderNodeTexImage'), tree.nodes.new('ShaderNodeBsdfDiffuse')
    texture.image = image
    tree.links.new(texture.outputs[0], diffuse.inputs[0])
    tree.links.new(diffuse.outputs[0], tree.nodes['Material Output'].inputs[0])
    return material

GREEN, RED = (0, 0.8, 0, 1), (0.8, 0, 0, 1)

for path in ('crate/kit/inside.blend', 'elsewhere/outside.blend'):
    start()
    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=1, radius=0.1)
    bpy.context.object.name = os.path.basename(path)
    bpy.context.object.modifiers.new('', 'WIREFRAME')
    save(path)

start()
painted('paints/green.png', GREEN).asset_mark()
painted('paints/a-red.png', RED)
save('paints/paints.blend')

# Linked spheres and images from inside and outside the asset, a cube that geometry nodes put on each of a plane's four
# points, and a script and a compositor that would each leave a file behind.
start()
for path in ('crate/kit/inside.blend', 'elsewhere/outside.blend'):
    with bpy.data.libraries.load(os.path.abspath(path), link=True) as (source, target):
        target.objects = source.objects
    bpy.context.scene.collection.objects.link(target.objects[0])
bpy.ops.mesh.primitive_cube_add(size=0.5, location=(0, 0, 1))
bpy.context.object.active_material = painted('elsewhere/red.png', RED)
bpy.ops.mesh.primitive_plane_add()
tree = bpy.data.node_groups.new('scatter', 'GeometryNodeTree')
tree.inputs.new('NodeSocketGeometry', 'Geometry')
tree.outputs.new('NodeSocketGeometry', 'Geometry')
given, cube, paint, scatter, result = (tree.nodes.new(kind) for kind in (
    'NodeGroupInput', 'GeometryNodeMeshCube', 'GeometryNodeSetMaterial', 'GeometryNodeInstanceOnPoints', 'NodeGroupOutput'))
paint.inputs['Material'].default_value = painted('crate/maps/green.png', GREEN)
for source, target in ((given, scatter.inputs['Points']), (cube, paint.inputs[0]), (paint, scatter.inputs['Instance']), (scatter, result.inputs[0])):
    tree.links.new(source.outputs[0], target)
bpy.context.object.modifiers.new('', 'NODES').node_group = tree
script = bpy.data.texts.new('mark.py')
script.write('import os; open(os.environ["MARK"], "w")')
script.use_module = True
bpy.context.scene.use_nodes = True
compositor = bpy.context.scene.node_tree
output = compositor.nodes.new('CompositorNodeOutputFile')
output.base_path = '//../mark'
compositor.links.new(compositor.nodes['Render Layers'].outputs[0], output.inputs[0])
bpy.ops.object.mode_set(mode='EDIT')
save('crate/crate.blend')
