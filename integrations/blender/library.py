"""The page of search results that the panel shows."""

from dataclasses import dataclass, field
from typing import Optional

import bpy
import bpy.utils.previews

from . import jobs
from .connection import connect

PAGE_SIZE = 6


@dataclass
class Results:
    assets: list = field(default_factory=list)
    page: int = 0
    total: int = 0
    chosen: Optional[dict] = None
    # Blender keeps no copy of a menu's strings, so they must live here.
    versions: list = field(default_factory=list)


results = Results()
_posters = None


def search(query, kind, page=1):
    sq = connect()
    words = " ".join(filter(None, [query.strip(), kind != "ANY" and "kind:" + kind.lower()])) or "*"

    def finish(found):
        results.assets, results.total, results.page = found["hits"], found["total"], page
        _posters.clear()
        choose(results.assets[0] if results.assets else None)
        for correction in found["corrections"]:
            jobs.say('Searched for "{used}" in place of "{typed}".'.format(**correction))

    # With the facets comes the total.
    jobs.start("Searching", lambda: sq.run("search", words, limit=PAGE_SIZE, page=page, facets=True), finish)


def choose(asset):
    results.chosen = asset
    pins = sorted(asset["pins"].items(), key=lambda pin: pin[0] != "LATEST") if asset else []
    results.versions = [(pin, f"{pin} (version {number})", "Follow this pin") for pin, number in pins]
    for number in reversed(asset["versions"] if asset else []):
        results.versions.append((str(number), f"Version {number}", "This version"))
    if results.versions:
        bpy.context.window_manager.sq.version = results.versions[0][0]


def poster_icon(asset):
    """0 if it has no poster. Blender reads the file on a thread of its own."""
    path = asset["poster"]
    if not path:
        return 0
    return (_posters.get(path) or _posters.load(path, path, "IMAGE")).icon_id


def open_posters():
    global _posters
    _posters = bpy.utils.previews.new()


def close_posters():
    bpy.utils.previews.remove(_posters)
