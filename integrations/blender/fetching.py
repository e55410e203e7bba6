"""Finds a version's files on disk. It runs on a thread, and touches nothing of Blender's."""

import hashlib
import json
import os
from dataclasses import dataclass
from typing import Optional


@dataclass
class Fetched:
    uri: str
    name: str
    kind: str
    version: int
    # What it follows; None if it was asked for by number.
    pin: Optional[str]
    # Absolute. Those that the poster shows come first, then those nearest the top.
    files: list

    def with_extension(self, *extensions):
        """The files of the first of these extensions that there are any of."""
        found = ([path for path in self.files if path.lower().endswith(extension)] for extension in extensions)
        return next(filter(None, found), [])


def fetch(sq, uri, wanted, copies):
    """`wanted` is a pin, a number or empty. A version whose paths lead elsewhere is copied under `copies`."""
    shown = sq.show(f"{uri}@{wanted}" if wanted else uri)
    wanted = wanted or _wanted_in(uri, shown["name"])
    exact = "{uri}@{version}".format(**shown)
    paths = sorted((file["path"] for file in shown["files"]), key=lambda path: (path.count("/"), path))
    if len(paths) > 1:
        on_poster = set(sq.run("preview", exact, dry_run=True)["files"])
        paths.sort(key=lambda path: path not in on_poster)
    folder = shown["versionPath"]
    if shown["references"] or any(path.startswith("gathered/") for path in paths):
        tag = hashlib.sha256(json.dumps([folder, shown["time"]]).encode()).hexdigest()[:12]
        folder = os.path.join(copies, f"{shown['name']}-{shown['version']}-{tag}")
        got = sq.get(exact, folder, with_deps=True, relink=True)
        used = [[each["path"], _folder_of(sq, each)] for each in got["dependencies"]]
        with open(folder + ".json", "w", encoding="utf-8") as file:
            json.dump([*used, [folder, shown["versionPath"]]], file)
    elif shown.get("packed"):
        sq.resolve(exact)  # This unpacks it.
    pin = None if wanted.lstrip("vV").isdigit() else wanted.upper()
    files = [os.path.join(folder, *path.split("/")) for path in paths]
    return Fetched(shown["uri"], shown["name"], shown["kind"], shown["version"], pin, files)


def original_of(path, copies):
    """Where in its repository a file is that `fetch` has copied. Any other path stays as it is."""
    if not is_within(copies, path):
        return path
    try:
        with open(os.path.join(copies, os.path.relpath(path, copies).split(os.sep)[0] + ".json"), "rb") as file:
            origins = json.load(file)
    except FileNotFoundError:
        return path
    found = (os.path.join(origin, os.path.relpath(path, copy)) for copy, origin in origins if is_within(copy, path))
    return next(found, path)


def is_within(folder, path):
    return os.path.normcase(path).startswith(os.path.normcase(os.path.join(os.path.normpath(folder), "")))


def _folder_of(sq, used):
    return sq.show("{uri}@{version}".format(**used))["versionPath"]


def _wanted_in(uri, name):
    """What follows the asset's name, as in crate@previs. A name from Squirrel can hold an @ of its own."""
    parts = uri.rpartition("#")[2].rpartition("/")[2].split("@")
    return parts[-1] if len(parts) > name.count("@") + 1 else "LATEST"
