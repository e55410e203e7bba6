"""What the scenarios share. Each runs inside Blender, and leaves what it saw in seen.json."""

import json
import os

import bpy

seen = {}


def install():
    bpy.ops.preferences.addon_install(filepath=os.path.abspath("sq-blender.zip"))
    bpy.ops.preferences.addon_enable(module="sq_assets")


def empty_file():
    bpy.ops.wm.read_homefile(use_empty=True)


def textured_cube(picture):
    bpy.ops.mesh.primitive_cube_add()
    cube = bpy.context.object
    cube.name = "Crate"
    cube.active_material = bpy.data.materials.new("Paint")
    cube.active_material.use_nodes = True
    tree = cube.active_material.node_tree
    node = tree.nodes.new("ShaderNodeTexImage")
    node.image = bpy.data.images.load(os.path.abspath(picture))
    tree.links.new(node.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
    return cube


def source_of(socket):
    """The first pixel of the image that feeds a socket, or else the socket's value."""
    if not socket.is_linked:
        value = socket.default_value
        return round(value, 2) if isinstance(value, float) else [round(part, 2) for part in value[:3]]
    node = socket.links[0].from_node
    if not hasattr(node, "image"):
        return source_of(next(each for each in node.inputs if each.is_linked))
    return {"pixel": [round(part, 1) for part in node.image.pixels[:3]], "data": node.image.colorspace_settings.is_data}


def surface_of(material, *names):
    shader = next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
    return {name: source_of(shader.inputs[name]) for name in names}


def meshes():
    """Every mesh that a render would show, instances included."""
    bpy.context.view_layer.update()
    shown = (each for each in bpy.context.evaluated_depsgraph_get().object_instances if each.object.type == "MESH")
    return [
        {
            "name": each.object.name,
            "faces": len(each.object.data.polygons),
            "place": [round(part, 3) for part in each.matrix_world.translation],
            "linked": each.object.original.library is not None,
            "color": surface_of(each.object.original.active_material, "Base Color")["Base Color"],
        }
        for each in shown
    ]


def references():
    from sq_assets.references import list_references

    return [[each.uri, each.pin, each.version, each.is_outdated] for each in list_references()]


def refusal(operator, **properties):
    try:
        operator(**properties)
    except RuntimeError as error:
        return str(error)
    return None


def finish():
    with open("seen.json", "w") as file:
        json.dump(seen, file)
