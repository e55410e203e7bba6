/** Begins each line of Blender's output that is meant for us. */
export const MARKER = 'sq-asks:';

/**
 * Runs inside Blender, with the GLB's path as its last argument. It names the images that the scene uses, reads back
 * where each is (or null), cuts every other tie to files on disk, and exports what a render would show.
 */
export const EXPORT_SCRIPT = `
import json, os, sys
import bpy, numpy

# Older glTF exporters use a name that NumPy has dropped.
if 'bool' not in vars(numpy):
    numpy.bool = bool

images = [image for image in bpy.data.images
          if image.users and not image.packed_file and image.source not in ('GENERATED', 'VIEWER')]
wanted = [[image.filepath_raw, os.path.basename(image.library.filepath) if image.library else None] for image in images]
print('\\n${MARKER}' + json.dumps(wanted), flush=True)
for image, location in zip(images, json.loads(sys.stdin.readline())):
    if location is None or image.source == 'MOVIE':
        bpy.data.images.remove(image)
    else:
        image.filepath = location
        image.source = 'FILE'

for item in bpy.data.objects:
    for modifier in list(item.modifiers):
        if modifier.type in ('MESH_CACHE', 'MESH_SEQUENCE_CACHE', 'FLUID', 'OCEAN'):
            item.modifiers.remove(modifier)
fonts = [font for font in bpy.data.fonts if not font.packed_file and font.filepath != '<builtin>']
bpy.data.batch_remove([*fonts, *bpy.data.volumes, *bpy.data.cache_files, *bpy.data.movieclips, *bpy.data.sounds])
for tree in bpy.data.node_groups:
    for node in list(tree.nodes):
        if node.bl_idname.startswith('GeometryNodeImport'):
            tree.nodes.remove(node)

options = dict(export_format='GLB', export_apply=True, export_animations=False, export_current_frame=True,
               use_renderable=True, use_visible=True, use_active_scene=True)
known = bpy.ops.export_scene.gltf.get_rna_type().properties.keys()
bpy.ops.export_scene.gltf(filepath=sys.argv[-1], **{key: value for key, value in options.items() if key in known})
`;
