"""Editing an asset: its .blend file is opened from a working copy, which guards against superseding a colleague."""

import functools
import os
import shutil
import tempfile

import bpy

from . import background, jobs
from .connection import connect
from .sq_client import SqError


def root():
    """The working copy that the open file lies in, or None."""
    return _root_around(bpy.data.filepath) if bpy.data.filepath else None


@functools.lru_cache(maxsize=1)
def _root_around(path):
    folder = os.path.dirname(path)
    if os.path.isfile(os.path.join(folder, ".sq-checkout", "checkout.json")):
        return folder
    return None if folder == path else _root_around(folder)


def edit(uri, lock):
    """Checks the asset out, or updates its working copy, and opens the file that its poster shows."""
    _refuse_unsaved()
    sq = connect()
    parent = bpy.context.preferences.addons[__package__].preferences.working_copies or "~/sq work"
    parent = os.path.expanduser(bpy.path.abspath(parent))

    def work():
        shown = sq.show(uri)
        blends = sorted((file["path"] for file in shown["files"] if file["path"].lower().endswith(".blend")), key=len)
        if not blends:
            raise SqError("{uri} has no .blend file. Import it, or use sq checkout.".format(**shown))
        on_poster = sq.run("preview", shown["uri"], dry_run=True)["files"]
        # Assets in different places can have one name.
        repository, _, path = shown["uri"].partition(":")
        folder = os.path.join(parent, repository, *path.replace("#", "/").split("/"))
        return sq.checkout(shown["uri"], folder, lock=lock), min(blends, key=lambda each: each not in on_poster)

    def finish(result):
        copy, blend = result
        _open(os.path.join(copy["path"], *blend.split("/")), copy)

    jobs.start("Checking out", work, finish)


def update(prefer=None):
    _refuse_unsaved()
    sq, folder, path = connect(), _required_root(), bpy.data.filepath

    def finish(result):
        if any(result[change] for change in ("added", "modified", "removed")) and os.path.isfile(path):
            _open(path, result)
        else:
            _report(result)

    jobs.start("Updating", lambda: sq.update(folder, prefer=prefer), finish)


def publish(**options):
    """Saves the file, and publishes the whole working copy."""
    sq, folder, blender = connect(), _required_root(), bpy.app.binary_path
    unsaved = [image.name for image in bpy.data.images if image.is_dirty]
    if unsaved:
        raise SqError("Nothing was published. Save these images first: " + ", ".join(unsaved))
    bpy.ops.wm.save_mainfile()
    path = bpy.data.filepath

    def work():
        # One that is going to be refused must not gain further changes, which would be conflicts.
        status = sq.status(folder)
        unpublished = [os.path.join(folder, each) for each in status["added"] + status["modified"]]
        warnings = _refresh_gltf(blender, path, unpublished) if status["workingCopy"]["upToDate"] else []
        published = sq.publish(folder, gather=True, **options)
        return published, warnings + published["warnings"]

    def finish(result):
        published, warnings = result
        jobs.say("Published {uri} version {version}.".format(**published))
        for warning in warnings:
            jobs.say(warning, "ERROR")

    jobs.start("Publishing", work, finish)


def _refresh_gltf(blender, blend, unpublished):
    """The copy that the add-on exported beside a .blend file would otherwise show the old model. Returns warnings."""
    folder, name = os.path.join(os.path.dirname(blend), "gltf"), os.path.splitext(os.path.basename(blend))[0] + ".gltf"
    if not os.path.isfile(os.path.join(folder, name)):
        return []
    with tempfile.TemporaryDirectory(prefix="sq-blender-") as scratch:
        fresh = os.path.join(scratch, "gltf")
        last_words = background.run_script(blender, "export_again.py", {"blend": blend, "gltf": os.path.join(fresh, name)})
        if not os.path.isfile(os.path.join(fresh, name)):
            return [f"gltf/{name} still shows the model as it was: {last_words}"]
        for each in os.listdir(fresh):
            target = os.path.join(folder, each)
            # No version holds such a file, so it would be lost.
            if os.path.exists(target) and any(os.path.samefile(target, other) for other in unpublished):
                return [f"gltf/ was not exported again, since you have changed gltf/{each}."]
        for each in os.listdir(fresh):
            shutil.copyfile(os.path.join(fresh, each), os.path.join(folder, each))
    return []


def _open(path, result):
    """Not from within a job, since opening a file ends them all."""

    def load():
        _root_around.cache_clear()
        # The user may have gone on working while sq ran.
        if not _has_unsaved_work():
            bpy.ops.wm.open_mainfile(filepath=path)
        else:
            jobs.say(f"This file has unsaved changes. Save them under another name, and open {path}.", "ERROR")
        _report(result)

    if bpy.app.background:
        load()
    else:
        bpy.app.timers.register(load)


def _report(result):
    jobs.say("The working copy is at {uri} version {version}.".format(**result))
    for conflict in result["conflicts"]:
        jobs.say("You and {author} have both changed {path}. Choose whose stays.".format(**conflict), "ERROR")
    for failure in result["failures"]:
        jobs.say("{path}: {message}".format(**failure), "ERROR")
    for each in result["setAside"]:
        jobs.say("Your {path} is kept as {location}.".format(**each))
    for warning in result["warnings"]:
        jobs.say(warning, "ERROR")


def _required_root():
    if root() is None:
        raise SqError("This file is not in a working copy. Choose an asset, and click Edit.")
    return root()


def _has_unsaved_work():
    """Without a window, Blender does not keep track of it."""
    return not bpy.app.background and bpy.data.is_dirty


def _refuse_unsaved():
    if _has_unsaved_work():
        raise SqError("Save this file first.")
