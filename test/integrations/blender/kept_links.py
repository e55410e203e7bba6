import os

import bpy
from stage import empty_file, finish, install, meshes, seen, textured_cube

install()
empty_file()
textured_cube("red.png")
bpy.ops.sq.publish(uri="crate", pin="previs")
empty_file()
textured_cube("blue.png").name = "Far"
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("parts.blend"))

empty_file()
bpy.ops.sq.add(uri="crate@previs", link=True)
bpy.ops.sq.publish(scope="SELECTION", uri="corner", keep_links=True)
with bpy.data.libraries.load(os.path.abspath("parts.blend"), link=True) as (_source, target):
    target.objects = ["Far"]
bpy.context.collection.objects.link(target.objects[0])
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("room.blend"))
bpy.ops.sq.publish(scope="FILE", uri="flat")
bpy.ops.sq.publish(scope="FILE", uri="studio:/scene#room", keep_links=True)

empty_file()
bpy.ops.sq.add(uri="room", link=True)
bpy.ops.sq.publish(scope="FILE", uri="house", keep_links=True)

empty_file()
textured_cube("blue.png")
bpy.ops.sq.publish(uri="crate", pin="previs")
bpy.ops.wm.open_mainfile(filepath=os.path.abspath("room.blend"))
bpy.ops.sq.publish(scope="FILE", uri="left behind", keep_links=True)

empty_file()
os.remove("parts.blend")
bpy.ops.sq.add(uri="house", link=True)
seen["house"] = sorted(meshes(), key=lambda mesh: mesh["name"])
finish()
