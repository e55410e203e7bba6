"""What came from the library carries its URI, version and pin, and so can be checked and updated."""

import os
from dataclasses import dataclass

import bpy

from . import jobs, materials, models, surfaces
from .connection import connect
from .fetching import fetch
from .sq_client import SqError

URI, VERSION, PIN = "sq_uri", "sq_version", "sq_pin"
HOLDERS = ["objects", "materials", "worlds"]

# By URI, as of the last check: the asset's pins, or why they are unknown.
_pins = {}


@dataclass(frozen=True)
class Reference:
    """Plain data, since an undo can free the object itself while a job runs."""

    holders: str
    name: str
    uri: str
    version: int
    pin: str

    @property
    def holder(self):
        found = getattr(bpy.data, self.holders).get((self.name, None))
        return found if found and found.get(URI) == self.uri else None

    @property
    def wanted(self):
        return self.wanted_by(_pins)

    def wanted_by(self, check):
        """The version that its pin points at, or without one the latest. None if the check does not say."""
        pins = check.get(self.uri)
        return pins.get(self.pin or "LATEST") if isinstance(pins, dict) else None

    @property
    def is_outdated(self):
        return self.wanted not in (None, self.version)

    @property
    def is_lost(self):
        return self.uri in _pins and self.wanted is None


def list_references():
    return [
        Reference(holders, item.name, item[URI], item[VERSION], item[PIN])
        for holders in HOLDERS
        for item in getattr(bpy.data, holders)
        if URI in item and item.users and not item.library
    ]


def bring_in(uri, wanted, link):
    sq, copies = connect(), copies_folder()

    def finish(fetched):
        holder = add(fetched, link and bool(fetched.with_extension(".blend")))
        is_linked = getattr(holder, "instance_collection", None) is not None
        jobs.say(f"{'Linked' if is_linked else 'Imported'} {fetched.name} version {fetched.version}.")
        if link and not is_linked:
            jobs.say("Only the objects of a .blend file can be linked. It can be updated all the same.")

    jobs.start("Importing", lambda: fetch(sq, uri, wanted, copies), finish, changes_file=True)


def add(fetched, link):
    """Returns the empty, material or world that stands for the asset."""
    holder = _add(fetched, link)
    _mark(holder, fetched)
    return holder


def check():
    sq, uris = connect(), {reference.uri for reference in list_references()}

    def finish(found):
        _remember(found)
        outdated = sum(reference.is_outdated for reference in list_references())
        jobs.say(f"{outdated} of {len(list_references())} can be updated." if outdated else "Nothing is outdated.")

    jobs.start("Checking", lambda: _look_up(sq, uris), finish)


def update(references):
    sq, copies = connect(), copies_folder()

    def work():
        found = _look_up(sq, {reference.uri for reference in references})
        fetched = {}
        for reference in references:
            wanted = reference.wanted_by(found)
            if wanted not in (None, reference.version):
                fetched[reference] = fetch(sq, reference.uri, str(wanted), copies)
                fetched[reference].pin = reference.pin
        return found, fetched

    def finish(result):
        found, fetched = result
        _remember(found)
        if not fetched:
            jobs.say("Nothing is outdated.")
        for reference, version in fetched.items():
            if reference.holder:
                _mark(_renew(reference.holder, version), version)
                jobs.say(f"Updated {reference.name} to version {version.version}.")

    jobs.start("Updating", work, finish, changes_file=True)


def _look_up(sq, uris):
    found = {}
    for uri in uris:
        try:
            found[uri] = sq.show(uri)["pins"]
        except SqError as error:
            found[uri] = str(error)
    return found


def _remember(found):
    _pins.update(found)
    for reason in {reason for reason in found.values() if isinstance(reason, str)}:
        jobs.say(reason, "ERROR")


def copies_folder():
    return os.path.join(bpy.utils.user_resource("DATAFILES"), "sq")


def _add(fetched, link):
    context = bpy.context
    if fetched.kind == "light" and fetched.with_extension(".exr", ".hdr"):
        context.scene.world = materials.make_world(fetched)
        return context.scene.world
    if fetched.kind not in ("shader", "texture") and _has_objects(fetched):
        return models.add(fetched, link)
    if not fetched.with_extension(".blend", ".mtlx", ".mtl") and fetched.kind != "texture":
        raise SqError(f"{fetched.uri} holds no model, material or panorama that Blender can read.")
    if not fetched.with_extension(".blend", ".mtlx", ".mtl", *surfaces.IMAGES):
        raise SqError(f"{fetched.uri} holds no image that Blender can read.")
    material = materials.make_material(fetched)
    wearers = [item for item in context.view_layer.objects.selected if hasattr(item.data, "materials")]
    for item in wearers:
        item.active_material = material
    # Blender does not save what nothing uses.
    material.use_fake_user = not wearers
    return material


def _has_objects(fetched):
    paths = fetched.with_extension(*models.EXTENSIONS)
    if not paths or not paths[0].lower().endswith(".blend"):
        return bool(paths)
    with bpy.data.libraries.load(paths[0]) as (source, _target):
        return bool(source.objects)


def _renew(old, fetched):
    if isinstance(old, bpy.types.Object):
        link = old.instance_collection is not None
        if not fetched.with_extension(*([".blend"] if link else models.EXTENSIONS)):
            raise SqError(f"Version {fetched.version} of {fetched.uri} has no file that can take its place.")
        models.fill(old, fetched, link)
        return old
    new = materials.make_world(fetched) if isinstance(old, bpy.types.World) else materials.make_material(fetched)
    name, new.use_fake_user = old.name, old.use_fake_user
    old.user_remap(new)
    bpy.data.batch_remove([old])
    new.name = name
    return new


def _mark(holder, fetched):
    holder[URI], holder[VERSION], holder[PIN] = fetched.uri, fetched.version, fetched.pin or ""
    # An earlier check may be older than what was just brought in.
    if isinstance(_pins.get(fetched.uri), dict) and fetched.pin:
        _pins[fetched.uri][fetched.pin] = fetched.version
    elif not isinstance(_pins.get(fetched.uri), dict):
        _pins.pop(fetched.uri, None)
