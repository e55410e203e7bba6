"""Which of the files that Blender links are library assets, and the path by which a publish records each."""

import os
import re
from dataclasses import dataclass

import bpy

from . import fetching, references

VERSION_FOLDER = re.compile(r"v(\d{4,})")


@dataclass(frozen=True)
class Link:
    path: str
    # Set if the add-on made the link, and it follows a pin.
    uri: str = ""
    pin: str = ""


def list_links():
    """One for every linked file."""
    links = {library: Link(_path_of(library)) for library in bpy.data.libraries}
    for root in bpy.data.objects:
        collection = root.instance_collection
        if collection and root.get(references.PIN) and not root.library:
            for library in {collection.library} if collection.library else {item.library for item in collection.objects}:
                if library:
                    links[library] = Link(_path_of(library), root[references.URI], root[references.PIN])
    return list(links.values())


def in_repositories(sq, links, copies):
    """For each link into a registered repository, its path and the one to save. It touches nothing of Blender's."""
    roots = [repository["path"] for repository in sq.run("list-repos")] if links else []
    found = {}
    for link in links:
        stored = fetching.original_of(link.path, copies)
        if any(fetching.is_within(root, stored) for root in roots):
            found[link.path] = _through_pin(sq, link, stored) if link.pin else stored
    return found


def _path_of(library):
    return os.path.normpath(bpy.path.abspath(library.filepath))


def _through_pin(sq, link, stored):
    """Once the pin has moved on, it no longer means what the artist sees, and the number stays."""
    shown = sq.show(link.uri)
    if not fetching.is_within(shown["path"], stored):
        return stored
    folder, *rest = os.path.relpath(stored, shown["path"]).split(os.sep)
    number = VERSION_FOLDER.fullmatch(folder)
    is_current = number and shown["pins"].get(link.pin) == int(number[1])
    return os.path.join(shown["path"], link.pin, *rest) if is_current else stored
