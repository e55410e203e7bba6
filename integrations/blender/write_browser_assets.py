"""A script for a Blender with no window. It brings assets in as the add-on does, and saves each marked as an asset.

The request comes as JSON on standard input. The nth asset goes to N.written in the scratch folder, and N.json says
what went wrong with it, if anything did.
"""

import importlib
import json
import os
import sys

import bpy

PREVIEW_SIDE, ICON_SIDE = 256, 32

# The add-on is not enabled in this Blender.
FOLDER = os.path.dirname(os.path.abspath(__file__))
sys.path.append(os.path.dirname(FOLDER))
fetching, prepare_asset, references = (
    importlib.import_module(f"{os.path.basename(FOLDER)}.{name}") for name in ("fetching", "prepare_asset", "references")
)


def bring_in(fetched):
    """A model's collection, a material or a world, which needs no other file and can be updated like any import."""
    bpy.ops.wm.read_homefile(use_empty=True)
    holder = references.add(fetched, link=False)
    prepare_asset.make_linked_data_local()
    for item in bpy.data.user_map():
        if item.asset_data:
            item.asset_clear()
    for image in [image for image in bpy.data.images if image.users and image.source in ("FILE", "TILED")]:
        if not image.packed_file:
            image.pack()
    if not isinstance(holder, bpy.types.Object):
        holder.name = fetched.name
        return holder
    collection = bpy.data.collections.new(fetched.name)
    collection.name = fetched.name
    for item in [holder, *holder.children_recursive]:
        collection.objects.link(item)
    return collection


def set_poster(item, path):
    poster, preview = bpy.data.images.load(path), item.preview_ensure()
    for side, part in [(PREVIEW_SIDE, "image"), (ICON_SIDE, "icon")]:
        size = [max(1, round(length * side / max(poster.size))) for length in poster.size]
        poster.scale(*size)
        setattr(preview, f"{part}_size", size)
        setattr(preview, f"{part}_pixels_float", poster.pixels[:])


def write(location, fetched, poster, tags, description, author, catalogue):
    item = bring_in(fetching.Fetched(**fetched))
    item.asset_mark()
    item.asset_data.catalog_id, item.asset_data.description, item.asset_data.author = catalogue, description, author
    for tag in tags:
        item.asset_data.tags.new(tag)
    if poster:
        set_poster(item, poster)
    bpy.data.libraries.write(location, {item}, path_remap="ABSOLUTE", fake_user=True, compress=True)


if __name__ == "__main__":
    request = json.load(sys.stdin)
    for index, asset in enumerate(request["assets"]):
        try:
            write(os.path.join(request["scratch"], f"{index}.written"), **asset)
            problem = ""
        except Exception as error:
            problem = str(error).strip() or repr(error)
        with open(os.path.join(request["scratch"], f"{index}.json"), "w", encoding="utf-8") as file:
            json.dump(problem, file)
