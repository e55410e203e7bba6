# An artist's history: `blender -b -P helmet-history.py -- MODEL.glb FOLDER VERSIONS EXTRAS`. Each version opens the one
# before, moves some vertices and paints a stroke. The first EXTRAS versions are also saved in compressed formats.
import os
import random
import sys

import bpy
import numpy

# Blender 3.4's glTF add-on uses an alias that newer releases of numpy have dropped.
numpy.bool = bool

model, folder, versions, extras = sys.argv[sys.argv.index("--") + 1 :]
SIZE = 2048
chance = random.Random(1)


def place(history, version, name):
    path = os.path.join(folder, history, str(version), name)
    os.makedirs(os.path.dirname(path), exist_ok=True)
    return path


def sculpt():
    mesh = next(each.data for each in bpy.data.objects if each.type == "MESH")
    centre = chance.choice(mesh.vertices).co.copy()
    for vertex in mesh.vertices:
        distance = (vertex.co - centre).length
        if distance < 0.2:
            vertex.co *= 1 + 0.1 * (0.2 - distance)


def paint(pixels):
    x, y = chance.randrange(100, SIZE - 400), chance.randrange(100, SIZE - 400)
    colour = numpy.array([chance.random(), chance.random(), chance.random()])
    rows, columns = numpy.mgrid[-40:40, -40:40]
    brush = numpy.clip(1 - numpy.hypot(rows, columns) / 40, 0, 1)[..., None] * 0.3
    for step in range(0, 200, 8):
        patch = pixels[y + step : y + step + 80, x + step : x + step + 80, :3]
        patch += (colour - patch) * brush


def save_map(pixels, file_format, path):
    image = bpy.data.images.new("paint", SIZE, SIZE, alpha=True)
    image.pixels.foreach_set(pixels.ravel())
    image.file_format, image.filepath_raw = file_format, path
    image.save()
    bpy.data.images.remove(image)


bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=model)
albedo = next(image for image in bpy.data.images if image.colorspace_settings.name == "sRGB")
pixels = numpy.empty(SIZE * SIZE * 4, numpy.float32)
albedo.pixels.foreach_get(pixels)
pixels = pixels.reshape(SIZE, SIZE, 4)

for version in range(1, int(versions) + 1):
    sculpt()
    paint(pixels)
    blend = place("helmet", version, "helmet.blend")
    bpy.ops.wm.save_as_mainfile(filepath=blend, compress=False)
    bpy.ops.export_scene.gltf(filepath=place("helmet", version, "helmet.glb"))
    bpy.ops.wm.obj_export(filepath=place("helmet", version, "helmet.obj"), export_materials=False)
    save_map(pixels, "TARGA_RAW", place("helmet", version, "albedo.tga"))
    if version <= int(extras):
        bpy.ops.wm.save_as_mainfile(filepath=place("compressed", version, "helmet.blend"), compress=True, copy=True)
        save_map(pixels, "PNG", place("png", version, "albedo.png"))
    # A .blend holds memory addresses, which change when it is opened again.
    bpy.ops.wm.open_mainfile(filepath=blend)
