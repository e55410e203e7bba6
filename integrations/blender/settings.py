"""What the user sets: in the preferences, and in the panel."""

import bpy
from bpy.props import EnumProperty, StringProperty

from . import jobs, library
from .sq_client import SqError

KINDS = [
    ("ANY", "Everything", ""),
    ("MODEL", "Models", ""),
    ("SCENE", "Scenes", ""),
    ("SHADER", "Shaders", ""),
    ("TEXTURE", "Textures", ""),
    ("LIGHT", "Lights", "Panoramas and beams"),
]


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    command: StringProperty(
        name="sq command",
        description="Default: the sq that wrote this add-on, else the one on the PATH",
        subtype="FILE_PATH",
    )

    working_copies: StringProperty(
        name="Working copies",
        description='Where Edit puts the assets. Default: "sq work" in your home folder',
        subtype="DIR_PATH",
    )

    def draw(self, _context):
        self.layout.prop(self, "command")
        self.layout.prop(self, "working_copies")


def _search_again(settings, _context):
    try:
        library.search(settings.query, settings.kind)
    except SqError as error:
        jobs.say(str(error), "ERROR")


class PanelSettings(bpy.types.PropertyGroup):
    query: StringProperty(name="Search", description="Words and filters, as for sq search", update=_search_again)
    kind: EnumProperty(name="Kind", items=KINDS, update=_search_again)
    version: EnumProperty(name="Version", items=lambda _settings, _context: library.results.versions)


CLASSES = [Preferences, PanelSettings]
