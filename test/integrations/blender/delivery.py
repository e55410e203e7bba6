"""Opens what was delivered to work/elsewhere."""

import os

import bpy
from stage import empty_file, finish, seen, surface_of


def colors():
    objects = [item for item in bpy.context.scene.objects if item.active_material]
    return {item.name: surface_of(item.active_material, "Base Color")["Base Color"] for item in objects}


bpy.ops.wm.open_mainfile(filepath=os.path.abspath("elsewhere/set/set.blend"))
paths = [path.replace("<UDIM>", "1012") for path in bpy.utils.blend_paths(absolute=True) if path]
seen["found"] = sorted(os.path.basename(os.path.normpath(path)) for path in paths if os.path.exists(path))
seen["missing"] = [os.path.basename(path) for path in paths if not os.path.exists(path)]
seen["colors"] = colors()
domain = next(item for item in bpy.data.objects if "Smoke" in item.modifiers).modifiers["Smoke"].domain_settings
seen["smoke"] = sorted(os.listdir(os.path.join(bpy.path.abspath(domain.cache_directory), "data")))
# A jump to a later frame shows only what was baked.
bpy.context.scene.frame_set(3)
seen["flag"] = bpy.data.objects["Flag"].evaluated_get(bpy.context.evaluated_depsgraph_get()).data.vertices[0].co.z

empty_file()
bpy.ops.import_scene.fbx(filepath=os.path.abspath("elsewhere/exports/chair.fbx"), use_image_search=False)
seen["imported"] = colors()
finish()
