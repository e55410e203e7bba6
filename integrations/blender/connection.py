"""How the add-on reaches sq."""

import json
import os
from pathlib import Path

import bpy

from .sq_client import Sq


def connect():
    """The command from the preferences or SQ_COMMAND, else the sq that wrote this add-on, else the one on the PATH."""
    chosen = bpy.context.preferences.addons[__package__].preferences.command
    if chosen:
        return Sq(bpy.path.abspath(chosen))
    if os.environ.get("SQ_COMMAND"):
        return Sq()
    recorded = json.loads(Path(__file__).with_name("command.json").read_text("utf-8"))
    return Sq(recorded if all(map(os.path.isfile, recorded)) else None)
