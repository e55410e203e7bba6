"""Small Cycles renders of .blend files, from a view like our poster's and under an even sky.

Usage: blender -b --factory-startup -Y -P cycles-blends.py -- FOLDER FILE...    writes FOLDER/N.png for the Nth file
"""
import math
import os
import sys

import bpy
from mathutils import Vector

SIZE, SAMPLES = 128, 6
AZIMUTH, ELEVATION = math.radians(32), math.radians(19)
VIEW = Vector((math.sin(AZIMUTH) * math.cos(ELEVATION), -math.cos(AZIMUTH) * math.cos(ELEVATION), math.sin(ELEVATION)))

folder, *paths = sys.argv[sys.argv.index("--") + 1 :]
for index, path in enumerate(paths):
    bpy.ops.wm.open_mainfile(filepath=path, load_ui=False, use_scripts=False)
    scene = bpy.context.scene
    for item in bpy.data.objects:
        item.hide_render = item.hide_render or item.type == "LIGHT"
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = (1, 1, 1)
    scene.render.resolution_x = scene.render.resolution_y = SIZE
    scene.render.resolution_percentage = 100
    scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    scene.collection.objects.link(scene.camera)
    scene.camera.data.angle, scene.camera.data.clip_end = math.radians(26), 1e5
    scene.camera.rotation_euler = VIEW.to_track_quat("Z", "Y").to_euler()
    depsgraph = bpy.context.evaluated_depsgraph_get()
    corners = [
        lane
        for instance in depsgraph.object_instances
        if instance.object.type in ("MESH", "FONT", "CURVE")
        for corner in instance.object.bound_box
        for lane in instance.matrix_world @ Vector(corner)
    ]
    scene.camera.location, _ = scene.camera.camera_fit_coords(depsgraph, corners)
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.use_denoising = SAMPLES, False
    scene.view_settings.view_transform = "Standard"
    scene.render.film_transparent = True
    scene.render.use_compositing = scene.render.use_sequencer = False
    scene.render.image_settings.file_format, scene.render.image_settings.color_mode = "PNG", "RGBA"
    scene.render.filepath = os.path.join(folder, f"{index}.png")
    bpy.ops.render.render(write_still=True)
