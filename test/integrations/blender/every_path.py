"""Saves work/set/set.blend, which names every sort of file, all of them outside its folder, and links a chair."""

import os
import shutil
import wave

import bpy
from stage import empty_file, finish, seen, textured_cube


def outside(name, copy_of=None):
    path = os.path.abspath(os.path.join("outside", name))
    os.makedirs(os.path.dirname(path), exist_ok=True)
    if copy_of:
        shutil.copyfile(copy_of, path)
    return path


def add_image(source, *names):
    node = material.node_tree.nodes.new("ShaderNodeTexImage")
    node.image = bpy.data.images.load([outside(name, "blue.png") for name in names][0])
    node.image.source = source
    return node.image


empty_file()
scene = bpy.context.scene
scene.frame_end = 3
os.makedirs("set")
bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("set/set.blend"))
with bpy.data.libraries.load(os.environ["CHAIR"], link=True) as (_source, target):
    target.objects = ["Crate"]
scene.collection.objects.link(target.objects[0])

floor = textured_cube(outside("Grün 1.png", "blue.png"))
floor.name, material = "Floor", floor.active_material
add_image("TILED", "skin.1001.png", "skin.1012.png").tiles.new(1012)
add_image("SEQUENCE", "smoke/puff_0007.png", "smoke/puff_0008.png")
add_image("FILE", "packed.png").pack()
bpy.data.images.load(outside("unused.png", "blue.png")).use_fake_user = True
profile = material.node_tree.nodes.new("ShaderNodeTexIES")
profile.mode, profile.filepath = "EXTERNAL", outside("spot.ies", "blue.png")

bpy.ops.object.text_add()
fonts = bpy.utils.system_resource("DATAFILES", path="fonts")
font = next(name for name in sorted(os.listdir(fonts)) if name.startswith("DejaVu"))
bpy.context.object.data.font = bpy.data.fonts.load(outside(font, os.path.join(fonts, font)))

with wave.open(outside("hum.wav"), "wb") as sound:
    sound.setparams((1, 2, 8000, 0, "NONE", ""))
    sound.writeframes(bytes(1600))
bpy.ops.object.speaker_add()
bpy.context.object.data.sound = bpy.data.sounds.load(outside("hum.wav"))
bpy.ops.object.volume_add()
bpy.context.object.data.filepath = outside("cloud.vdb", "blue.png")
cache = floor.modifiers.new("Cache", "MESH_CACHE")
cache.filepath, cache.show_viewport = outside("floor.mdd", "blue.png"), False
strip = scene.sequence_editor_create().sequences.new_image("Titles", outside("titles/a.png", "blue.png"), 1, 1)
strip.elements.append(os.path.basename(outside("titles/b.png", "blue.png")))

bpy.ops.mesh.primitive_plane_add()
flag = bpy.context.object
flag.name = "Flag"
cloth = flag.modifiers.new("Cloth", "CLOTH")
cloth.point_cache.frame_end, cloth.point_cache.use_disk_cache = 3, True
with bpy.context.temp_override(point_cache=cloth.point_cache):
    bpy.ops.ptcache.bake(bake=True)
scene.frame_set(3)
seen["flag"] = flag.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices[0].co.z
scene.frame_set(1)

bpy.ops.mesh.primitive_cube_add()
smoke = bpy.context.object.modifiers.new("Smoke", "FLUID")
smoke.fluid_type = "DOMAIN"
domain = smoke.domain_settings
domain.cache_directory, domain.cache_type = outside("smoke cache"), "ALL"
for name in ["config/config_0001.uni", "data/fluid_data_0001.vdb", "data/fluid_data_0002.vdb"]:
    outside(f"smoke cache/{name}", "blue.png")
domain.has_cache_baked_data = True
smoke.show_viewport = smoke.show_render = False

bpy.ops.file.make_paths_relative()
bpy.ops.wm.save_mainfile(compress=True)
finish()
