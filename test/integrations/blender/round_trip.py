import os

import bpy
from stage import empty_file, finish, install, meshes, references, seen, textured_cube

install()
from sq_assets import library  # noqa: E402

empty_file()
bpy.ops.mesh.primitive_plane_add()
cube = textured_cube("red.png")
bpy.ops.sq.publish(uri="crate", keywords="wood, prop", metadata="artist = me, place=Paris, France", notes="-first", pin="previs")
seen["own texture"] = cube.active_material.node_tree.nodes["Image Texture"].image.filepath
os.remove("red.png")

empty_file()
bpy.context.window_manager.sq.query = "wood"
found = library.results.chosen
seen["found"] = [found["uri"], [choice[0] for choice in library.results.versions]]
bpy.ops.sq.add(uri=found["uri"] + "@previs")
bpy.context.object.location.x = 5
bpy.data.objects["Crate"].location.z = 1
label = bpy.data.objects.new("Label", None)
label.parent = bpy.data.objects["Crate"]
bpy.context.collection.objects.link(label)
seen["imported"] = meshes()
bpy.ops.sq.add(uri=found["uri"], version="1", link=True)
bpy.ops.sq.check()
seen["before"] = references()
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("shot.blend"))

empty_file()
textured_cube("blue.png").modifiers.new("Cut", "TRIANGULATE")
bpy.ops.sq.publish(uri=found["uri"], pin="previs")
os.remove("blue.png")

bpy.ops.wm.open_mainfile(filepath=os.path.abspath("shot.blend"))
bpy.ops.sq.check()
seen["outdated"] = references()
bpy.ops.sq.update()
seen["after"] = references()
seen["updated"] = meshes()
seen["label hangs from"] = bpy.data.objects["Label"].parent.name
finish()
