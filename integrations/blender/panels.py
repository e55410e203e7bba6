"""The tab "sq" in the 3D view's sidebar. Drawing only reads what the jobs have left."""

import math
import textwrap

import bpy

from . import jobs, library, references, working_copy

HOLDER_ICONS = {"objects": "OBJECT_DATA", "materials": "MATERIAL", "worlds": "WORLD"}
POSTER_SCALE = 4
# In pixels, at an interface scale of 1.
TILE_WIDTH, LETTER_WIDTH, MARGINS = 110, 6.5, 70
MOST_MESSAGE_LINES = 20


class Sidebar:
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "sq"


class SQ_PT_library(Sidebar, bpy.types.Panel):
    bl_label = "Library"

    def draw(self, context):
        layout, results, settings = self.layout, library.results, context.window_manager.sq
        row = layout.row(align=True)
        row.prop(settings, "query", text="", icon="VIEWZOOM")
        row.operator("sq.search", text="", icon="FILE_REFRESH")
        layout.prop(settings, "kind", text="")
        if not results.page:
            layout.operator("sq.search", text="Browse the library")
        elif not results.assets:
            layout.label(text="Nothing was found.")
        else:
            self.draw_posters(context)
        if results.chosen:
            self.draw_chosen(settings)
        layout.operator("sq.write_library", text="To the Asset Browser", icon="ASSET_MANAGER")
        _draw_status(layout, context)

    def draw_posters(self, context):
        results = library.results
        columns = 3 if _width(context) >= 3 * TILE_WIDTH else 2
        grid = self.layout.grid_flow(row_major=True, columns=columns, even_columns=True, even_rows=True)
        for asset in results.assets:
            tile = grid.column(align=True)
            tile.box().template_icon(library.poster_icon(asset), scale=POSTER_SCALE)
            button = tile.operator("sq.choose", text=asset["name"], translate=False, depress=asset is results.chosen)
            button.uri = asset["uri"]
        pages = math.ceil(results.total / library.PAGE_SIZE)
        if pages > 1:
            row = self.layout.row()
            _page_button(row, "TRIA_LEFT", results.page - 1, pages)
            row.label(text=f"Page {results.page} of {pages}")
            _page_button(row, "TRIA_RIGHT", results.page + 1, pages)

    def draw_chosen(self, settings):
        asset = library.results.chosen
        box = self.layout.box()
        box.label(text=asset["uri"], translate=False)
        box.prop(settings, "version", text="")
        row = box.row(align=True)
        for text, icon, link in [("Import", "IMPORT", False), ("Link", "LINKED", True)]:
            button = row.operator("sq.add", text=text, icon=icon)
            button.uri, button.version, button.link = asset["uri"], settings.version, link
        row.operator("sq.edit", icon="GREASEPENCIL").uri = asset["uri"]


class SQ_PT_publish(Sidebar, bpy.types.Panel):
    bl_label = "Publish"

    def draw(self, context):
        row = self.layout.row(align=True)
        selection = row.row(align=True)
        selection.enabled = bool(context.selected_objects)
        selection.operator("sq.publish", text="Selection", icon="RESTRICT_SELECT_OFF").scope = "SELECTION"
        if not working_copy.root():
            row.operator("sq.publish", text="File", icon="FILE_BLEND").scope = "FILE"
            return
        row.operator("sq.publish", text="Working copy", icon="FILE_FOLDER").scope = "WORKING_COPY"
        self.layout.operator("sq.update_working_copy", icon="IMPORT")
        row = self.layout.row(align=True)
        for text, prefer in [("Keep mine", "MINE"), ("Take theirs", "THEIRS")]:
            row.operator("sq.update_working_copy", text=text).prefer = prefer


class SQ_PT_references(Sidebar, bpy.types.Panel):
    bl_label = "In this file"

    def draw(self, _context):
        found = references.list_references()
        if not found:
            self.layout.label(text="Nothing from the library yet.")
            return
        column = self.layout.column(align=True)
        for reference in found:
            row = column.split(factor=0.42, align=True)
            row.label(text=reference.name, icon=HOLDER_ICONS[reference.holders], translate=False)
            held = f"{reference.pin} v{reference.version}".strip()
            if reference.is_outdated:
                button = row.operator("sq.update", text=f"{held} > v{reference.wanted}")
                button.holder = f"{reference.holders}/{reference.name}"
            else:
                row.label(text=held, icon="ERROR" if reference.is_lost else "NONE")
        row = self.layout.row(align=True)
        row.operator("sq.check", icon="FILE_REFRESH")
        row.operator("sq.update", text="Update all", icon="IMPORT")


def _width(context):
    return context.region.width / context.preferences.system.ui_scale


def _page_button(row, icon, page, pages):
    cell = row.row()
    cell.enabled = 1 <= page <= pages
    cell.operator("sq.search", text="", icon=icon).page = max(1, page)


def _draw_status(layout, context):
    """A label does not wrap by itself. The whole of a long message is on the console."""
    letters = max(10, int((_width(context) - MARGINS) / LETTER_WIDTH))
    lines = []
    for icon, text in [*(("SORTTIME", job.label + "...") for job in jobs.running), *jobs.messages]:
        wrapped = [line for paragraph in text.splitlines() for line in textwrap.wrap(paragraph.strip(), letters)]
        lines += [(icon if at == 0 else "BLANK1", line) for at, line in enumerate(wrapped)]
    column = layout.column(align=True)
    column.scale_y = 0.8
    for icon, line in lines[:MOST_MESSAGE_LINES]:
        column.label(text=line, icon=icon, translate=False)


CLASSES = [SQ_PT_library, SQ_PT_publish, SQ_PT_references]
