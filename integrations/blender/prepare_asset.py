"""A script for a Blender with no window. From a saved copy it makes the folder that is published:

    NAME.blend   with relative paths into textures/
    textures/    every image that it uses
    gltf/        the same as glTF, for the preview and for other applications, unless it links library assets

The request comes as JSON on standard input, and the answer goes to answer.json beside the copy.
"""

import json
import os
import re
import shutil
import sys

import bpy
import numpy


def open_selection(path, name, object_names):
    bpy.ops.wm.read_factory_settings(use_empty=True)
    with bpy.data.libraries.load(path, link=False) as (_source, target):
        target.objects = list(object_names)
    collection = bpy.data.collections.new(name)
    bpy.context.scene.collection.children.link(collection)
    for item in target.objects:
        collection.objects.link(item)
    unwrap(collection)
    bpy.context.view_layer.update()
    # A parent that was not selected stays behind, and its children keep their place.
    for item in [item for item in collection.objects if item.parent and item.parent.name not in collection.objects]:
        placed = item.matrix_world.copy()
        item.parent = None
        item.matrix_world = placed


def unwrap(collection):
    """An asset that was imported and is published again is not to gain an empty, and that empty's place, each time."""
    roots = [item for item in bpy.data.objects if "sq_uri" in item and not item.instance_collection]
    if len(roots) == 1 and all(item in roots[0].children_recursive for item in collection.objects if item != roots[0]):
        for child in roots[0].children:
            child.parent = None
        bpy.data.objects.remove(roots[0])
    for item in [*bpy.data.objects, *bpy.data.materials]:
        for key in [key for key in item.keys() if key.startswith("sq_") and not item.library]:
            del item[key]


def path_of(library):
    return os.path.normpath(bpy.path.abspath(library.filepath))


def make_linked_data_local(kept=()):
    """Data can be made local only once all that uses it is, so this goes round until nothing changes."""

    def stays(library):
        return library is not None and (path_of(library) in kept or stays(library.parent))

    def to_copy():
        return [item for item in bpy.data.user_map() if item.library and item.users and not stays(item.library)]

    left = None
    while left != (linked := to_copy()):
        left = linked
        for item in linked:
            item.make_local()


def point_at_repositories(links):
    """Returns whether anything is still linked."""
    used = {item.library for item in bpy.data.user_map() if item.library and item.users}
    kept = [library for library in used if path_of(library) in links]
    for library in kept:
        library.filepath = links[path_of(library)]
    return bool(kept)


def image_files(image):
    """One file, or all the tiles or frames."""
    path = os.path.normpath(bpy.path.abspath(image.filepath_raw, library=image.library))
    folder, name = os.path.split(path)
    if image.source not in ("TILED", "SEQUENCE"):
        return path, [path] if os.path.isfile(path) else []
    number = re.search(r"<UDIM>|<UVTILE>|\d+(?=\D*$)", name) or re.search("$", name)
    pattern = re.escape(name[: number.start()]) + r"(\d+|u\d+_v\d+)" + re.escape(name[number.end() :])
    members = sorted(os.listdir(folder)) if os.path.isdir(folder) else []
    return path, [os.path.join(folder, member) for member in members if re.fullmatch(pattern, member)]


def gather_images(folder, unsaved):
    """Copies the images beside the file, and returns what stands in the way."""
    errors, places = [], {}
    for image in [image for image in bpy.data.images if image.users > image.use_fake_user and not image.library]:
        if image.name in unsaved:
            errors.append(f"The image {image.name} has changes that are not saved. Save or pack it.")
        if image.packed_file or image.source in ("GENERATED", "VIEWER"):
            continue
        path, files = image_files(image)
        if not files:
            errors.append(f"The image {image.name} is missing: {path}")
            continue
        # Namesakes from different folders each get a folder of their own.
        namesakes = places.setdefault(os.path.basename(path).lower(), [])
        if path not in namesakes:
            namesakes.append(path)
        place = "textures" if namesakes[0] == path else f"textures/{namesakes.index(path) + 1}"
        os.makedirs(os.path.join(folder, place), exist_ok=True)
        for file in files:
            shutil.copyfile(file, os.path.join(folder, place, os.path.basename(file)))
        image.filepath_raw = f"//{place}/{os.path.basename(path)}"
    return errors


def export_gltf(path):
    """Returns warnings: the .blend is worth publishing even if this fails."""
    # Older glTF add-ons use a name that some releases of NumPy lack.
    if "bool" not in vars(numpy):
        numpy.bool = bool
    os.makedirs(os.path.dirname(path))
    options = {"export_apply": True, "use_renderable": True, "use_active_scene": True}
    try:
        bpy.ops.export_scene.gltf(filepath=path, export_format="GLTF_SEPARATE", **options)
    except RuntimeError as error:
        shutil.rmtree(os.path.dirname(path))
        return [f"No glTF could be exported: {str(error).strip().splitlines()[-1]}"]
    return []


def prepare(name, objects, unsaved, scratch, links):
    copy, folder = os.path.join(scratch, "copy.blend"), os.path.join(scratch, "asset")
    if objects:
        open_selection(copy, name, objects)
    else:
        bpy.ops.wm.open_mainfile(filepath=copy, load_ui=False, use_scripts=False)
        bpy.ops.file.make_paths_absolute()
    make_linked_data_local(links)
    has_links = point_at_repositories(links)
    os.makedirs(folder)
    errors = gather_images(folder, unsaved)
    if errors:
        return {"errors": errors, "warnings": []}
    bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, name + ".blend"), relative_remap=False)
    has_shapes = any(item.type not in ("CAMERA", "LIGHT") for item in bpy.context.scene.objects)
    warnings = export_gltf(os.path.join(folder, "gltf", name + ".gltf")) if has_shapes and not has_links else []
    return {"errors": [], "warnings": warnings}


if __name__ == "__main__":
    request = json.load(sys.stdin)
    answer = prepare(**request)
    with open(os.path.join(request["scratch"], "answer.json"), "w", encoding="utf-8") as file:
        json.dump(answer, file)
