import os

import bpy
from stage import empty_file, finish, install, meshes, refusal, seen, textured_cube

install()
empty_file()
textured_cube("b/paint.png").name = "Far"
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("b/parts.blend"))

empty_file()
seen["nothing selected"] = refusal(bpy.ops.sq.publish, uri="set")
with bpy.data.libraries.load(os.path.abspath("b/parts.blend"), link=True) as (_source, target):
    target.objects = ["Far"]
bpy.context.collection.objects.link(target.objects[0])
image = textured_cube("a/paint.png").active_material.node_tree.nodes["Image Texture"].image
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("set.blend"))
bpy.ops.file.make_paths_relative()

os.rename("a", "away")
seen["missing"] = refusal(bpy.ops.sq.publish, scope="FILE", uri="set", keywords="set")
os.rename("away", "a")
image.pixels[0] = 0.5
seen["unsaved"] = refusal(bpy.ops.sq.publish, scope="FILE", uri="set", keywords="set")
image.reload()
seen["against the rules"] = refusal(bpy.ops.sq.publish, scope="FILE", uri="set")
bpy.ops.sq.publish(scope="FILE", uri="set", keywords="set")
seen["still editing"] = [os.path.basename(bpy.data.filepath), image.filepath]

empty_file()
os.rename("a", "gone")
os.rename("b", "gone too")
bpy.ops.sq.add(uri="set")
seen["meshes"] = sorted(meshes(), key=lambda mesh: mesh["name"])
empty_file()
bpy.ops.sq.add(uri="set", link=True)
seen["linked"] = [mesh["linked"] for mesh in meshes()], len(bpy.data.scenes)
finish()
