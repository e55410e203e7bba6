"""The converged picture that bench/light.mjs measures against: a glTF file under a panorama, as a linear EXR.

Usage: blender -b --factory-startup -P cycles-reference.py -- JOB.json

The job has `model`, `panorama`, `output`, `size`, `samples`, and a camera in glTF's axes: `position`, `lookAt` and
`angleOfView`.
"""
import json
import math
import sys

import bpy
import numpy
from mathutils import Vector

# Blender 3.4's glTF importer uses an alias that NumPy has dropped.
numpy.bool = bool

with open(sys.argv[-1], encoding="utf-8") as file:
    job = json.load(file)


def z_up(point):
    return Vector((point[0], -point[2], point[1]))


bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=job["model"])
scene = bpy.context.scene

scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
scene.collection.objects.link(scene.camera)
scene.camera.data.angle = math.radians(job["angleOfView"])
scene.camera.location = z_up(job["position"])
scene.camera.rotation_euler = (z_up(job["position"]) - z_up(job["lookAt"])).to_track_quat("Z", "Y").to_euler()

scene.world = bpy.data.worlds.new("panorama")
scene.world.use_nodes = True
tree = scene.world.node_tree
direction, turn, image = (tree.nodes.new(f"ShaderNode{kind}") for kind in ("TexCoord", "Mapping", "TexEnvironment"))
image.image = bpy.data.images.load(job["panorama"])
# The middle of a panorama lies along +X here, and along glTF's -Z in sq.
turn.inputs["Rotation"].default_value[2] = -math.pi / 2
tree.links.new(direction.outputs["Generated"], turn.inputs["Vector"])
tree.links.new(turn.outputs["Vector"], image.inputs["Vector"])
tree.links.new(image.outputs["Color"], tree.nodes["Background"].inputs["Color"])

scene.render.engine = "CYCLES"
scene.cycles.samples = job["samples"]
scene.cycles.use_adaptive_sampling = scene.cycles.use_denoising = False
scene.cycles.pixel_filter_type = "BOX"
scene.render.resolution_x = scene.render.resolution_y = job["size"]
scene.render.image_settings.file_format = "OPEN_EXR"
scene.render.filepath = job["output"]
bpy.ops.render.render(write_still=True)
