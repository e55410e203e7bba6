"""Blender 4.2 unpacks an extension into a repository's folder, and imports it as bl_ext.REPOSITORY.ID."""

import importlib
import os
import sys
import tomllib
import zipfile

import bpy
from stage import empty_file, finish, seen, textured_cube

NAME = "bl_ext.user_default.sq_assets"

with zipfile.ZipFile("sq-blender.zip") as archive:
    archive.extractall("extensions/bl_ext/user_default")
    seen["manifest"] = tomllib.loads(archive.read("sq_assets/blender_manifest.toml").decode())
sys.path.append(os.path.abspath("extensions"))
bpy.context.preferences.addons.new().module = NAME
importlib.import_module(NAME).register()

empty_file()
textured_cube("red.png")
bpy.ops.sq.publish(uri="crate")
bpy.ops.sq.write_library(directory=os.path.abspath("browser"))
seen["published"] = os.listdir("browser/studio/model")
finish()
