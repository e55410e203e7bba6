"""Brings models in. Each hangs from an empty, which keeps its place in the scene when the model is updated."""

import dataclasses
import os
import re
from collections import Counter

import bpy
from mathutils import Matrix

from .sq_client import SqError

# By preference. Of each format's importers, the first that this Blender has is used.
IMPORTERS = {
    ".glb": ["import_scene.gltf"],
    ".gltf": ["import_scene.gltf"],
    ".usdz": ["wm.usd_import"],
    ".usd": ["wm.usd_import"],
    ".usdc": ["wm.usd_import"],
    ".usda": ["wm.usd_import"],
    ".fbx": ["import_scene.fbx", "wm.fbx_import"],
    ".obj": ["wm.obj_import"],
    ".abc": ["wm.alembic_import"],
    ".dae": ["wm.collada_import"],
    ".ply": ["wm.ply_import", "import_mesh.ply"],
    ".stl": ["wm.stl_import", "import_mesh.stl"],
}
EXTENSIONS = [".blend", *IMPORTERS]

# On the objects that came with the asset: their name there, and how they stood.
PART, REST = "sq_part", "sq_rest"


def add(fetched, link):
    root = bpy.data.objects.new(fetched.name, None)
    root.location = bpy.context.scene.cursor.location
    bpy.context.collection.objects.link(root)
    try:
        fill(root, fetched, link)
    except Exception:
        bpy.data.objects.remove(root)
        raise
    for item in bpy.context.view_layer.objects:
        if item is not None:
            item.select_set(item == root)
    bpy.context.view_layer.objects.active = root
    return root


def fill(root, fetched, link):
    """Makes the empty stand for this version. What it held goes only when the new one has been read."""
    if bpy.context.mode != "OBJECT":
        bpy.ops.object.mode_set(mode="OBJECT")
    if link:
        root.instance_collection = _link(fetched)
        root.instance_type = "COLLECTION"
        return
    old, new = _parts_under(root), set(_read(fetched))
    in_scene = {bpy.context.scene.collection, *bpy.context.scene.collection.children_recursive}
    for part in new:
        for collection in in_scene.intersection(part.users_collection):
            collection.objects.unlink(part)
        for collection in root.users_collection:
            collection.objects.link(part)
        if part.parent not in new:
            part.parent = root
        part[REST] = [value for row in part.matrix_basis for value in row]
    _replace(root, old, new)


def _parts_under(parent):
    """A user's own object ends the search, and so does another asset's empty."""
    parts = [item for item in parent.children_recursive if PART in item]
    own = set(parts)

    def belongs(item):
        return item.parent == parent or (item.parent in own and belongs(item.parent))

    return [item for item in parts if belongs(item)]


def _replace(root, old, new):
    """A part that the user has moved stays moved, and what hung from it or pointed at it follows its successor."""
    successors = {part[PART]: part for part in new}
    leaving = set(old)
    for part in old:
        successor = successors.pop(part[PART], None)
        for child in [child for child in part.children if child not in leaving and not successor]:
            placed = child.matrix_world.copy()
            child.parent = root
            child.matrix_world = placed
        if successor:
            rest = Matrix([part[REST][at : at + 4] for at in range(0, 16, 4)])
            successor.matrix_basis = part.matrix_basis @ rest.inverted_safe() @ successor.matrix_basis
            for collection in part.users_collection:
                collection.objects.unlink(part)
            part.user_remap(successor)
    bpy.data.batch_remove(old)
    for part in new:
        if bpy.data.objects.get((part[PART], None)) is None:
            part.name = part[PART]


def _model_file(fetched):
    """A .blend file if there is one. Else the model on the poster, in the best format that it was exported in."""
    stem = os.path.splitext(fetched.files[0])[0]
    namesakes = [path for path in fetched.files if os.path.splitext(path)[0] == stem]
    exports = dataclasses.replace(fetched, files=namesakes)
    found = fetched.with_extension(".blend") or exports.with_extension(*IMPORTERS) or fetched.with_extension(*IMPORTERS)
    return found[0]


def _read(fetched):
    path = _model_file(fetched)
    named = _scene_objects(path, link=False) if path.lower().endswith(".blend") else _run_importer(path)
    if not named:
        raise SqError(f"{path} holds no objects.")
    for item, name in named:
        for key in [key for key in item.keys() if key.startswith("sq_")]:
            del item[key]
        item[PART] = name
    return [item for item, _name in named]


def _scene_objects(path, link):
    """Those of the file's first scene, each with its name there. Others, such as instanced ones, only serve them."""
    with bpy.data.libraries.load(path, link=link) as (source, target):
        names = list(source.objects)
        target.objects, target.scenes = list(names), source.scenes[:1]
    shown = {item for scene in target.scenes for item in scene.objects}
    bpy.data.batch_remove(target.scenes)
    return [(item, name) for item, name in zip(target.objects, names) if item and (item in shown or not shown)]


def _run_importer(path):
    importers = [_operator(name) for name in IMPORTERS[path[path.rindex(".") :].lower()]]
    importer = next(filter(None, importers), None)
    if importer is None:
        raise SqError(f"This Blender has no importer for {path}.")
    mend_numpy()
    before = set(bpy.data.objects)
    try:
        importer(filepath=path)
    except RuntimeError as error:
        bpy.data.batch_remove(set(bpy.data.objects) - before)
        lines = [line for line in str(error).splitlines() if line.strip() and not line.startswith("Location:")]
        raise SqError(f"Blender could not read {path}: {lines[-1]}") from error
    # Blender's numbers depend on what else is in the file, so namesakes are counted afresh.
    named, counts = [], Counter()
    for item in sorted(set(bpy.data.objects) - before, key=lambda item: item.name):
        plain = re.sub(r"\.\d{3,}$", "", item.name)
        named.append((item, f"{plain}.{counts[plain]:03}" if counts[plain] else plain))
        counts[plain] += 1
    return named


def _operator(name):
    group, member = name.split(".")
    operator = getattr(getattr(bpy.ops, group), member)
    try:
        operator.get_rna_type()
    except KeyError:
        return None
    return operator


def mend_numpy():
    """Older glTF add-ons use a name that some releases of NumPy lack."""
    import numpy

    if "bool" not in vars(numpy):
        numpy.bool = bool


def _link(fetched):
    """The collection named like the asset, as a published selection has; else one made of its scene's objects."""
    path = fetched.with_extension(".blend")[0]
    with bpy.data.libraries.load(path, link=True) as (source, target):
        target.collections = [name for name in source.collections if name == fetched.name]
    if target.collections:
        return target.collections[0]
    collection = bpy.data.collections.new(fetched.name)
    for item, _name in _scene_objects(path, link=True):
        collection.objects.link(item)
    return collection
