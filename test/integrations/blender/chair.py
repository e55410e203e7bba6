"""Saves work/chair/chair.blend, whose texture lies outside its folder, and exports it to work/exports."""

import os

import bpy
from stage import empty_file, finish, textured_cube

empty_file()
chair = textured_cube("red.png")
chair.asset_mark()
chair.asset_data.description = "Upholstered in velvet"
chair.asset_data.tags.new("seating")
os.makedirs("chair")
os.makedirs("exports")
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("chair/chair.blend"))
bpy.ops.export_scene.fbx(filepath=os.path.abspath("exports/chair.fbx"))
finish()
