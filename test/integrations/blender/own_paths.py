"""What Blender itself lists for each of the files in files.json, less the libraries that only other libraries link."""

import json

import bpy
from stage import finish, seen

with open("files.json") as listed:
    for path in json.load(listed):
        bpy.ops.wm.open_mainfile(filepath=path, load_ui=False, use_scripts=False)
        indirect = {library.filepath for library in bpy.data.libraries if library.parent}
        seen[path] = sorted(set(bpy.utils.blend_paths(local=True)) - indirect - {""})
finish()
