"""A script for a Blender with no window. It exports a .blend file as glTF, in the way that its first publish did."""

import json
import os
import sys

import bpy

sys.dont_write_bytecode = True
sys.path.insert(0, os.path.dirname(__file__))
from prepare_asset import export_gltf  # noqa: E402

request = json.load(sys.stdin)
bpy.ops.wm.open_mainfile(filepath=request["blend"], load_ui=False, use_scripts=False)
for warning in export_gltf(request["gltf"]):
    print(warning, file=sys.stderr)
