import bpy
from stage import empty_file, finish, install, meshes, references, refusal, seen, source_of, surface_of

install()
from sq_assets.connection import connect  # noqa: E402

empty_file()
for name in ["tile", "gem"]:
    bpy.ops.sq.add(uri=name)
seen["models"] = meshes()

empty_file()
bpy.ops.mesh.primitive_cube_add()
for name in ["gold", "felt", "bark"]:
    bpy.ops.sq.add(uri=name)
    seen[name] = surface_of(bpy.context.object.active_material, "Base Color", "Metallic", "Roughness", "Normal")
bpy.context.object.select_set(False)
bpy.ops.sq.add(uri="skin")
seen["tiles"] = [tile.number for image in bpy.data.images if image.source == "TILED" for tile in image.tiles]
bpy.ops.sq.add(uri="sky")
seen["sky"] = source_of(bpy.context.scene.world.node_tree.nodes["Background"].inputs["Color"])["pixel"]
seen["refusals"] = [refusal(bpy.ops.sq.add, uri=name) for name in ["script", "nowhere", "broken"]]
seen["objects"] = [item.name for item in bpy.data.objects]

connect().publish("new-bark", uri="bark", preview="none")
connect().publish("new-sky", uri="sky", preview="none")
bpy.ops.sq.update()
seen["new bark"] = surface_of(bpy.context.object.active_material, "Base Color")["Base Color"]["pixel"]
seen["new sky"] = source_of(bpy.context.scene.world.node_tree.nodes["Background"].inputs["Color"])["pixel"]
seen["references"] = references()
finish()
