"""The sq library in Blender's sidebar: search it, bring assets in, publish, and keep what was brought in current."""

import bpy

from . import jobs, library, operators, panels, settings

bl_info = {
    "name": "sq assets",
    "description": "Search, import, link, publish and update versioned assets",
    "blender": (3, 4, 0),
    "location": "3D Viewport > Sidebar > sq",
    "category": "Import-Export",
}

CLASSES = [*settings.CLASSES, *operators.CLASSES, *panels.CLASSES]


def register():
    for item in CLASSES:
        bpy.utils.register_class(item)
    bpy.types.WindowManager.sq = bpy.props.PointerProperty(type=settings.PanelSettings)
    bpy.app.handlers.load_pre.append(jobs.forget)
    library.open_posters()


def unregister():
    jobs.forget()
    library.close_posters()
    bpy.app.handlers.load_pre.remove(jobs.forget)
    del bpy.types.WindowManager.sq
    for item in reversed(CLASSES):
        bpy.utils.unregister_class(item)
