import os

import bpy
from stage import empty_file, finish, install, meshes, refusal, seen, textured_cube

install()
from sq_assets import jobs  # noqa: E402

empty_file()
textured_cube("red.png")
bpy.ops.sq.publish(uri="crate")

bpy.ops.sq.edit(uri="crate")
seen["opened"] = os.path.relpath(bpy.data.filepath, os.path.expanduser("~"))
bpy.data.objects["Crate"].modifiers.new("More", "SUBSURF").levels = 1
bpy.ops.sq.publish(scope="WORKING_COPY", notes="rounder")

mine = bpy.data.filepath
empty_file()
textured_cube("blue.png")
bpy.ops.sq.publish(uri="crate")

bpy.ops.wm.open_mainfile(filepath=mine)
bpy.data.objects["Crate"].location.x = 1
seen["refused"] = refusal(bpy.ops.sq.publish, scope="WORKING_COPY")
bpy.ops.sq.update_working_copy()
seen["conflict"] = [text for icon, text in jobs.messages if icon == "ERROR"]
bpy.ops.sq.update_working_copy(prefer="THEIRS")
seen["theirs"] = [[each["faces"], each["color"]["pixel"]] for each in meshes()]
finish()
