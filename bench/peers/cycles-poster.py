"""The look to match: Blender Cycles renders a model from a view like our poster's, in a studio like ours.

Usage: blender -b --factory-startup -P cycles-poster.py -- MODEL OUT.png SIZE SAMPLES [BOUNCES] [--turn FRAMES]

With BOUNCES it is a like-for-like race: every pixel takes every sample, and the model is framed as tightly as ours.
With --turn it renders a turntable, as JPEG files whose names begin with OUT.
"""
import argparse
import math
import sys

import bpy
import numpy
from mathutils import Matrix, Vector

# Blender 3.4's glTF importer uses an alias that NumPy has dropped.
numpy.bool = bool

parser = argparse.ArgumentParser()
parser.add_argument("words", nargs="+")
parser.add_argument("--turn", type=int)
arguments = parser.parse_args(sys.argv[sys.argv.index("--") + 1 :])
model, output, size, samples, *bounces = arguments.words
FIELD = math.radians(26)
AZIMUTH, ELEVATION = 32, 19
MARGIN = 1.15
# Azimuth from the camera, elevation, width and height one unit away, and radiance.
SOFTBOXES = [(-48, 38, 0.84, 0.64, 5.2), (70, 26, 0.52, 1.1, 1.2), (142, 27, 0.32, 1.1, 3), (-128, 27, 0.26, 1.1, 2)]


def direction(azimuth, elevation):
    turn, rise = math.radians(AZIMUTH + azimuth), math.radians(elevation)
    return Vector((math.sin(turn) * math.cos(rise), -math.cos(turn) * math.cos(rise), math.sin(rise)))


def add_facing(data, location):
    item = bpy.data.objects.new(data.name, data)
    item.location = location
    item.rotation_euler = (location - center).to_track_quat("Z", "Y").to_euler()
    scene.collection.objects.link(item)
    return item


def render_turn(frames):
    """The camera and the lights go round, so that Cycles can keep the model from frame to frame."""
    scene.render.use_persistent_data = True
    scene.render.image_settings.file_format = "JPEG"
    bpy.context.view_layer.update()
    step = Matrix.Translation(center) @ Matrix.Rotation(-math.tau / frames, 4, "Z") @ Matrix.Translation(-center)
    for frame in range(frames):
        scene.render.filepath = f"{output}.{frame + 1}.jpg"
        bpy.ops.render.render(write_still=True)
        for item in scene.objects:
            if item.type in ("CAMERA", "LIGHT"):
                item.matrix_world = step @ item.matrix_world


bpy.ops.wm.read_factory_settings(use_empty=True)
if model.endswith(".obj"):
    bpy.ops.wm.obj_import(filepath=model)
else:
    bpy.ops.import_scene.gltf(filepath=model)
scene = bpy.context.scene
bpy.context.view_layer.update()
points = [item.matrix_world @ vertex.co for item in scene.objects if item.type == "MESH" for vertex in item.data.vertices]
low, high = Vector(numpy.min(points, axis=0)), Vector(numpy.max(points, axis=0))
center = (low + high) / 2
radius = max((point - center).length for point in points)

camera = bpy.data.cameras.new("camera")
camera.angle, camera.clip_start, camera.clip_end = FIELD, radius / 10, radius * 100
scene.camera = add_facing(camera, center + direction(0, ELEVATION) * radius * 1.05 / math.sin(FIELD / 2))

for azimuth, elevation, width, height, radiance in SOFTBOXES:
    light = bpy.data.lights.new("softbox", "AREA")
    light.shape, light.size, light.size_y = "RECTANGLE", width * radius * 8, height * radius * 8
    light.energy = radiance * math.pi * light.size * light.size_y
    add_facing(light, center + direction(azimuth, elevation) * radius * 8)
scene.world = bpy.data.worlds.new("walls")
scene.world.color = (0.35, 0.35, 0.36)
bpy.ops.mesh.primitive_plane_add(size=radius * 20, location=(center.x, center.y, low.z))
bpy.context.object.is_shadow_catcher = True

scene.render.engine = "CYCLES"
scene.cycles.samples = int(samples)
scene.cycles.use_denoising = False
scene.view_settings.view_transform = "Standard"
scene.render.film_transparent = True
scene.render.resolution_x = scene.render.resolution_y = int(size)
scene.render.filepath = output
if bounces:
    scene.cycles.use_adaptive_sampling = False
    for kind in ("max", "diffuse", "glossy", "transmission"):
        setattr(scene.cycles, f"{kind}_bounces", int(bounces[0]))
    bpy.context.view_layer.update()
    padded = [lane for point in points for lane in center + (point - center) * MARGIN]
    scene.camera.location, _ = scene.camera.camera_fit_coords(bpy.context.evaluated_depsgraph_get(), padded)
if arguments.turn:
    render_turn(arguments.turn)
else:
    bpy.ops.render.render(write_still=True)
