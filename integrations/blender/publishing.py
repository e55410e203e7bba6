"""Publishes the selection or the file. This Blender only saves a copy; another one, with no window, does the rest."""

import json
import os
import re
import shutil
import tempfile

import bpy

from . import background, jobs, links, references
from .connection import connect
from .sq_client import SqError

# On an object or a scene: the asset that it was last published as.
PUBLISHED_AS = "sq_published_as"


def suggested_uri(context, scope):
    """Where this was published before, or where it came from."""
    item = context.active_object if scope == "SELECTION" else context.scene
    while item is not None:
        uri = item.get(PUBLISHED_AS) or item.get(references.URI)
        if uri:
            return uri
        item = getattr(item, "parent", None)
    return ""


def publish(context, scope, uri, keep_links=False, **options):
    name = re.split("[/#:]", uri.strip())[-1]
    if not name or name.startswith(".") or "\\" in name:
        raise SqError("Give the asset a name, such as crate, or a URI, such as studio:/prop#crate.")
    objects = _selection(context) if scope == "SELECTION" else None
    names = objects and [item.name for item in objects]
    # Changes that are only in memory would not reach the copy.
    unsaved = [image.name for image in bpy.data.images if image.is_dirty]
    scratch = tempfile.mkdtemp(prefix="sq-blender-")
    request = {"name": name, "objects": names, "unsaved": unsaved, "scratch": scratch}
    sq, blender, scene = connect(), bpy.app.binary_path, context.scene.name
    linked, copies = links.list_links() if keep_links else [], references.copies_folder()
    try:
        _save_copy(os.path.join(scratch, "copy.blend"), objects)
    except Exception:
        shutil.rmtree(scratch)
        raise

    def work():
        try:
            warnings = _prepare(blender, {**request, "links": links.in_repositories(sq, linked, copies)})
            folder = os.path.join(scratch, "asset")
            # Fonts, sounds and caches are left for sq to gather.
            published = sq.publish(folder, uri=uri.strip(), clean_publish=True, gather=True, **options)
            return published, warnings + published["warnings"]
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def finish(result):
        published, warnings = result
        for item in [bpy.data.objects.get(name) for name in names] if names else [bpy.data.scenes.get(scene)]:
            if item and not item.library:
                item[PUBLISHED_AS] = published["uri"]
        jobs.say("Published {uri} version {version}.".format(**published))
        for warning in warnings:
            jobs.say(warning, "ERROR")

    jobs.start("Publishing", work, finish)


def _selection(context):
    """With everything that hangs from it."""
    selected = list(context.view_layer.objects.selected)
    if not selected:
        raise SqError("Nothing is selected.")
    objects = list(dict.fromkeys([*selected, *(child for item in selected for child in item.children_recursive)]))
    if any(item.library for item in objects):
        raise SqError("The selection holds objects that are linked from another file. Make them local first.")
    return objects


def _save_copy(path, objects):
    if objects is None:
        bpy.ops.wm.save_as_mainfile(filepath=path, copy=True, relative_remap=True)
        return
    for item in objects:
        if item.mode == "EDIT":
            item.update_from_editmode()
    bpy.data.libraries.write(path, set(objects), path_remap="ABSOLUTE")


def _prepare(blender, request):
    """Has prepare_asset.py fill the folder `asset`, and returns its warnings."""
    last_words = background.run_script(blender, "prepare_asset.py", request)
    try:
        with open(os.path.join(request["scratch"], "answer.json"), encoding="utf-8") as file:
            answer = json.load(file)
    except FileNotFoundError:
        raise SqError(f"Blender could not prepare the files: {last_words}") from None
    if answer["errors"]:
        raise SqError("\n".join(["Nothing was published.", *answer["errors"]]))
    return answer["warnings"]
