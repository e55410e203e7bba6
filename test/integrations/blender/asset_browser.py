import os
from pathlib import Path

import bpy
from stage import empty_file, finish, install, meshes, references, seen, textured_cube

install()
from sq_assets import jobs  # noqa: E402

FOLDER = Path("browser").absolute()


def files():
    return {path.relative_to(FOLDER).as_posix(): path.stat().st_ino for path in sorted(FOLDER.rglob("*.blend"))}


def append(file):
    """As a drag from the Asset Browser does. Returns what the browser would show of it."""
    with bpy.data.libraries.load(str(FOLDER / file), assets_only=True) as (source, target):
        ((kind, names),) = [(kind, list(getattr(source, kind))) for kind in dir(source) if getattr(source, kind)]
        setattr(target, kind, names)
    (item,) = getattr(target, kind)
    lines = (FOLDER / "blender_assets.cats.txt").read_text().splitlines()[1:]
    width, height = item.preview.image_size
    red, green = item.preview.image_pixels_float[4 * (width * (height // 2) + width // 2) :][:2]
    return item, {
        "kind": kind,
        "catalogue": dict(line.split(":")[:2] for line in lines)[item.asset_data.catalog_id],
        "tags": [tag.name for tag in item.asset_data.tags],
        "description": item.asset_data.description,
        "poster": [width, height],
        "poster is red": red > green + 0.2,
    }


empty_file()
textured_cube("red.png")
bpy.ops.sq.publish(uri="crate", keywords="wood, prop", notes="A red crate")
known = len(bpy.context.preferences.filepaths.asset_libraries)
bpy.ops.sq.write_library(directory=str(FOLDER))
seen["warnings"] = [text for icon, text in jobs.messages if icon == "ERROR"]

empty_file()
os.rename("../studio", "../away")
_material, seen["paint"] = append("studio/texture/paint.blend")
collection, seen["crate"] = append("studio/model/crate.blend")
bpy.context.scene.collection.children.link(collection)
seen["dragged"] = meshes()
seen["references"] = [each for each in references() if "crate" in each[0]]
os.rename("../away", "../studio")

empty_file()
textured_cube("red.png")
bpy.ops.sq.publish(uri="crate")
before = files()
bpy.ops.sq.write_library(directory=str(FOLDER))
seen["written again"] = [file for file, inode in files().items() if before[file] != inode]
bpy.ops.sq.write_library(directory=str(FOLDER), query="crate")
seen["after a narrower search"] = list(files())
seen["libraries"] = [os.path.normpath(each.path) for each in bpy.context.preferences.filepaths.asset_libraries[known:]]
finish()
