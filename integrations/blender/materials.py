"""Makes materials and worlds from assets."""

import re

import bpy

from . import jobs, surfaces
from .sq_client import SqError

# The Principled BSDF's inputs, some of which Blender 4 renamed.
SOCKETS = {
    "color": ["Base Color"],
    "metallic": ["Metallic"],
    "roughness": ["Roughness"],
    "ior": ["IOR"],
    "alpha": ["Alpha"],
    "transmission": ["Transmission Weight", "Transmission"],
    "coat": ["Coat Weight", "Clearcoat"],
}
FIRST_TILE = re.compile(r"[._]1001\.\w+$")
COLUMN, ROW = 300, 290


def make_world(fetched):
    image = _load_image(fetched.with_extension(".exr", ".hdr")[0], is_color=True)
    world = bpy.data.worlds.new(fetched.name)
    tree = _tree_of(world)
    _feed(tree, _node_of(tree, "BACKGROUND").inputs["Color"], "ShaderNodeTexEnvironment").image = image
    return world


def make_material(fetched):
    blends = fetched.with_extension(".blend")
    if blends:
        with bpy.data.libraries.load(blends[0], link=False) as (source, target):
            target.materials = [fetched.name] if fetched.name in source.materials else source.materials[:1]
        if not target.materials:
            raise SqError(f"{blends[0]} holds no objects and no materials.")
        return target.materials[0]
    return _build(fetched.name, _surface_of(fetched))


def _surface_of(fetched):
    for path in fetched.with_extension(".mtlx"):
        surface, lost = surfaces.from_materialx(path, fetched.files)
        if lost:
            jobs.say(f"Only values and images come from MaterialX. Left out: {', '.join(lost)}.", "ERROR")
        return surface
    for path in fetched.with_extension(".mtl"):
        return surfaces.from_mtl(path, fetched.files)
    return surfaces.from_maps([path for path in fetched.files if path.lower().endswith(surfaces.IMAGES)])


def _build(name, surface):
    paths = {channel: value for channel, value in surface.items() if isinstance(value, str)}
    images = {channel: _load_image(path, is_color=channel == "color") for channel, path in paths.items()}
    material = bpy.data.materials.new(name)
    tree = _tree_of(material)
    shader = _node_of(tree, "BSDF_PRINCIPLED")
    for channel, names in SOCKETS.items():
        socket = next(shader.inputs[name] for name in names if name in shader.inputs)
        if channel in images:
            _feed_image(tree, socket, images[channel])
        elif channel in surface:
            numbers = surface[channel]
            socket.default_value = (*(numbers * 3)[:3], 1) if channel == "color" else numbers[0]
    if "packed" in images and "roughness" not in images:
        split = _feed(tree, shader.inputs["Roughness"], "ShaderNodeSeparateColor", "Green")
        tree.links.new(split.outputs["Blue"], shader.inputs["Metallic"])
        _feed_image(tree, split.inputs["Color"], images["packed"])
    _add_relief(tree, shader.inputs["Normal"], images)
    return material


def _add_relief(tree, socket, images):
    if "normal" in images:
        _feed_image(tree, _feed(tree, socket, "ShaderNodeNormalMap").inputs["Color"], images["normal"])
    elif "normal_directx" in images:
        # Its green points down.
        flip = _feed(tree, _feed(tree, socket, "ShaderNodeNormalMap").inputs["Color"], "ShaderNodeVectorMath")
        flip.operation = "MULTIPLY_ADD"
        flip.inputs[1].default_value, flip.inputs[2].default_value = (1, -1, 1), (0, 1, 0)
        _feed_image(tree, flip.inputs[0], images["normal_directx"])
    elif "height" in images:
        bump = _feed(tree, socket, "ShaderNodeBump")
        bump.inputs["Distance"].default_value = 0.02
        _feed_image(tree, bump.inputs["Height"], images["height"])


def _tree_of(owner):
    """Blender 5 always makes one, and has deprecated the switch."""
    if owner.node_tree is None:
        owner.use_nodes = True
    return owner.node_tree


def _node_of(tree, kind):
    """By type, since names are translated."""
    return next(node for node in tree.nodes if node.type == kind)


def _feed(tree, socket, kind, output=0):
    """A new node, linked to the socket and placed to its left."""
    node = tree.nodes.new(kind)
    x, y = socket.node.location
    neighbours = sum(other.is_linked for other in socket.node.inputs)
    node.location = (x - COLUMN, y - ROW * neighbours)
    tree.links.new(node.outputs[output], socket)
    return node


def _feed_image(tree, socket, image):
    _feed(tree, socket, "ShaderNodeTexImage").image = image


def _load_image(path, is_color):
    image = bpy.data.images.load(path, check_existing=True)
    # Blender finds the other tiles itself.
    if FIRST_TILE.search(path):
        image.source = "TILED"
        image.reload()
    if not is_color:
        image.colorspace_settings.is_data = True
    return image
