"""Writes a folder that Blender's Asset Browser opens as a library: a .blend file for each asset, and the catalogues."""

import dataclasses
import json
import os
import re
import tempfile
import uuid

import bpy

from . import background, jobs, references
from .connection import connect
from .fetching import fetch
from .sq_client import SqError

CATALOGUES = "blender_assets.cats.txt"
# For each file that the add-on wrote: what it was made from, and how it was left. No other file is ever touched.
RECORD = "sq-library.json"
KINDS = ("model", "scene", "shader", "texture", "light")
PAGE_SIZE = 200
# For each start of Blender. What is finished is kept if a later batch fails.
BATCH_SIZE = 25


def write(folder, query, pin):
    if not folder:
        raise SqError("Choose a folder for the library.")
    sq, blender, copies = connect(), bpy.app.binary_path, references.copies_folder()
    folder = os.path.normpath(bpy.path.abspath(folder))

    def finish(result):
        count, warnings = result
        _add_to_preferences(folder)
        jobs.say(f"The Asset Browser has {count} assets in {folder}.")
        for warning in warnings:
            jobs.say(warning, "ERROR")

    jobs.start("Writing the library", lambda: _Folder(folder, sq, blender, copies).fill(query, pin.upper()), finish)


def _add_to_preferences(folder):
    libraries = bpy.context.preferences.filepaths.asset_libraries
    if folder not in [os.path.normpath(library.path) for library in libraries]:
        bpy.ops.preferences.asset_library_add(directory=folder)


class _Folder:
    """Works on a thread, and touches nothing of Blender's."""

    def __init__(self, path, sq, blender, copies):
        self.path, self.sq, self.blender, self.copies = path, sq, blender, copies
        self.warnings = []
        self.record = json.loads(_read(os.path.join(path, RECORD)) or "{}")

    def fill(self, query, pin):
        """Returns how many assets it holds, and warnings."""
        found = [asset for asset in self._search(query) if asset["kind"] in KINDS and pin in asset["pins"]]
        assets = {_file_of(asset["uri"]): asset for asset in found}
        os.makedirs(self.path, exist_ok=True)
        catalogues = self._add_catalogues({os.path.dirname(file) for file in assets})
        for file in [file for file in self.record if file not in assets and self._is_ours(file)]:
            if os.path.exists(self._location(file)):
                os.remove(self._location(file))
            del self.record[file]
        due = []
        for file, asset in assets.items():
            source = [asset["uri"], pin, asset["pins"][pin], asset["keywords"], catalogues[os.path.dirname(file)]]
            source.append(_state_of(asset["poster"]))
            if not self._is_ours(file):
                self.warnings.append(f"{file} was not written by sq, or was changed since, and is left as it is.")
            elif self.record.get(file, {}).get("source") != source or not os.path.exists(self._location(file)):
                due.append({"file": file, "source": source})
        while due:
            due = self._write_batch(due[:BATCH_SIZE]) + due[BATCH_SIZE:]
        self._save_record()
        return sum(file in self.record for file in assets), self.warnings

    def _search(self, query):
        assets, page = [], 0
        while len(assets) == page * PAGE_SIZE:
            page += 1
            assets += self.sq.search(query.strip() or "*", limit=PAGE_SIZE, page=page)
        return assets

    def _location(self, file):
        return os.path.join(self.path, *file.split("/"))

    def _is_ours(self, file):
        state = _state_of(self._location(file))
        is_inside = file.endswith(".blend") and not re.search(r"(^|/)\.\.(/|$)|[\\:]", file)
        return is_inside and state in (None, self.record.get(file, {}).get("state"))

    def _add_catalogues(self, paths):
        """Returns each one's id. Those that are there stay, since the user's own files may be in them."""
        location = os.path.join(self.path, CATALOGUES)
        lines = (_read(location) or "VERSION 1").splitlines()
        ids = {line.split(":")[1]: line.split(":")[0] for line in lines if ":" in line and not line.startswith("#")}
        for path in sorted(paths - ids.keys()):
            ids[path] = str(uuid.uuid5(uuid.NAMESPACE_URL, "sq:" + path))
            lines.append(f"{ids[path]}:{path}:{path.replace('/', '-')}")
        _save(location, "\n".join([*lines, ""]))
        return ids

    def _write_batch(self, batch):
        """Returns those that were not tried, because one before them ended Blender."""
        with tempfile.TemporaryDirectory(prefix=".sq-blender-", dir=self.path) as scratch:
            described = [(entry, self._describe(*entry["source"][:3])) for entry in batch]
            described = [(entry, {**asset, "catalogue": entry["source"][4]}) for entry, asset in described if asset]
            request = {"assets": [asset for _entry, asset in described], "scratch": scratch}
            last_words = background.run_script(self.blender, "write_browser_assets.py", request)
            for index, (entry, asset) in enumerate(described):
                answer = _read(os.path.join(scratch, f"{index}.json"))
                error = json.loads(answer) if answer else f"Blender ended: {last_words}"
                if error:
                    self.warnings.append(f"{asset['fetched']['uri']} is left out. {error}")
                else:
                    self._place(os.path.join(scratch, f"{index}.written"), entry)
                if not answer:
                    return [entry for entry, _asset in described[index + 1 :]]
        return []

    def _describe(self, uri, pin, version):
        try:
            fetched = dataclasses.replace(fetch(self.sq, uri, str(version), self.copies), pin=pin)
            shown = self.sq.show(f"{uri}@{version}")
        except SqError as error:
            self.warnings.append(f"{uri} is left out. {error}")
            return None
        return {
            "fetched": dataclasses.asdict(fetched),
            "poster": shown["poster"],
            "tags": [keyword.lower() for keyword in shown["keywords"]],
            "description": (shown["assetNotes"] or shown["notes"]).strip(),
            "author": shown["author"] or "",
        }

    def _place(self, written, entry):
        location = self._location(entry["file"])
        os.makedirs(os.path.dirname(location), exist_ok=True)
        os.replace(written, location)
        self.record[entry["file"]] = {"source": entry["source"], "state": _state_of(location)}
        self._save_record()

    def _save_record(self):
        _save(os.path.join(self.path, RECORD), json.dumps(self.record))


def _file_of(uri):
    """studio:/prop/wood#crate is studio/prop/wood/crate.blend, in the catalogue studio/prop/wood."""
    names = [name for name in re.split("[:/#]", uri) if name]
    return "/".join(re.sub(r'^\.|[\\<>"|?*\x00-\x1f]', "_", name) for name in names) + ".blend"


def _state_of(path):
    stats = os.stat(path) if path and os.path.exists(path) else None
    return stats and [stats.st_size, int(stats.st_mtime)]


def _read(path):
    try:
        with open(path, encoding="utf-8-sig") as file:
            return file.read()
    except FileNotFoundError:
        return None


def _save(path, text):
    with open(path + ".new", "w", encoding="utf-8", newline="\n") as file:
        file.write(text)
    os.replace(path + ".new", path)
