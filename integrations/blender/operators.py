"""The buttons. Scripts can call them too, as bpy.ops.sq.*."""

import re

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty

from . import browser_library, library, publishing, references, working_copy
from .sq_client import SqError


class Action:
    """Turns a failure into a report."""

    def execute(self, context):
        try:
            self.act(context)
        except SqError as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


class SQ_OT_search(Action, bpy.types.Operator):
    """Search the library"""

    bl_idname = "sq.search"
    bl_label = "Search"

    page: IntProperty(default=1, min=1, options={"SKIP_SAVE"})

    def act(self, context):
        library.search(context.window_manager.sq.query, context.window_manager.sq.kind, self.page)


class SQ_OT_choose(Action, bpy.types.Operator):
    bl_idname = "sq.choose"
    bl_label = "Choose"
    bl_options = {"INTERNAL"}

    uri: StringProperty()

    @classmethod
    def description(cls, _context, properties):
        return properties.uri

    def act(self, _context):
        library.choose(next((asset for asset in library.results.assets if asset["uri"] == self.uri), None))


class SQ_OT_add(Action, bpy.types.Operator):
    """Bring an asset in: a model at the cursor, a material onto the selection, a panorama as the world"""

    bl_idname = "sq.add"
    bl_label = "Import"

    uri: StringProperty(name="Asset")
    version: StringProperty(name="Version or pin", description="By default the latest", options={"SKIP_SAVE"})
    link: BoolProperty(name="Link", options={"SKIP_SAVE"})

    def act(self, _context):
        references.bring_in(self.uri, self.version, self.link)


class SQ_OT_publish(Action, bpy.types.Operator):
    """Store it, with its textures, as the next version of an asset"""

    bl_idname = "sq.publish"
    bl_label = "Publish"

    scope: EnumProperty(
        items=[("SELECTION", "Selection", ""), ("FILE", "File", ""), ("WORKING_COPY", "Working copy", "")],
        options={"HIDDEN"},
    )
    uri: StringProperty(name="Asset", description="A name, or a URI such as studio:/prop#crate", options={"SKIP_SAVE"})
    keywords: StringProperty(name="Keywords", description="With commas between them", options={"SKIP_SAVE"})
    metadata: StringProperty(name="Metadata", description="KEY=VALUE, with commas between", options={"SKIP_SAVE"})
    notes: StringProperty(name="Notes", options={"SKIP_SAVE"})
    pin: StringProperty(name="Pin", description="Point this pin at the new version", options={"SKIP_SAVE"})
    keep_links: BoolProperty(
        name="Keep links to library assets",
        description="Record them as references. Otherwise their data is copied in",
        options={"SKIP_SAVE"},
    )

    def invoke(self, context, _event):
        # A script that does not ask gets a copy of everything.
        self.keep_links = self.keep_links or not self.properties.is_property_set("keep_links")
        self.uri = publishing.suggested_uri(context, self.scope)
        return context.window_manager.invoke_props_dialog(self, width=400)

    def draw(self, _context):
        self.layout.use_property_split = True
        labels = ["keywords", "metadata", "notes", "pin"]
        for name in labels if self.scope == "WORKING_COPY" else ["uri", *labels, "keep_links"]:
            self.layout.prop(self, name)

    def act(self, context):
        labels = {"keywords": _listed(self.keywords), "metadata": _pairs(self.metadata)}
        options = {"notes": self.notes, "pin": self.pin.strip(), **labels}
        if self.scope == "WORKING_COPY":
            working_copy.publish(**options)
        else:
            publishing.publish(context, self.scope, self.uri, keep_links=self.keep_links, **options)


class SQ_OT_edit(Action, bpy.types.Operator):
    """Check the latest version out as a working copy, and open its .blend file"""

    bl_idname = "sq.edit"
    bl_label = "Edit"

    uri: StringProperty(name="Asset")
    lock: BoolProperty(name="Lock", description="Colleagues cannot publish until you unlock it", options={"SKIP_SAVE"})

    def act(self, _context):
        working_copy.edit(self.uri, self.lock)


class SQ_OT_update_working_copy(Action, bpy.types.Operator):
    """Take colleagues' newer versions. A file that you have changed too is kept, or set aside, and never lost"""

    bl_idname = "sq.update_working_copy"
    bl_label = "Update"

    prefer: EnumProperty(
        items=[("NEITHER", "Neither", ""), ("MINE", "Mine", ""), ("THEIRS", "Theirs", "")], options={"SKIP_SAVE"}
    )

    def act(self, _context):
        working_copy.update(None if self.prefer == "NEITHER" else self.prefer.lower())


class SQ_OT_write_library(Action, bpy.types.Operator):
    """Write a folder that the Asset Browser opens as a library, or bring it up to date"""

    bl_idname = "sq.write_library"
    bl_label = "Write Asset Browser library"

    directory: StringProperty(name="Folder", subtype="DIR_PATH")
    query: StringProperty(name="Search", description="Words and filters, as for sq search; by default everything")
    pin: StringProperty(name="Pin", description="Only assets with this pin, in that version", default="LATEST")

    def invoke(self, context, _event):
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def act(self, _context):
        browser_library.write(self.directory, self.query, self.pin.strip() or "LATEST")


class SQ_OT_check(Action, bpy.types.Operator):
    """Look for newer versions, and for pins that have moved"""

    bl_idname = "sq.check"
    bl_label = "Check"

    def act(self, _context):
        references.check()


class SQ_OT_update(Action, bpy.types.Operator):
    """Replace it by the version that its pin points at, or by the latest. Edits to its meshes and nodes are lost"""

    bl_idname = "sq.update"
    bl_label = "Update"

    holder: StringProperty(description="Such as objects/crate; by default everything", options={"SKIP_SAVE"})

    def act(self, _context):
        found = references.list_references()
        references.update([each for each in found if self.holder in ("", f"{each.holders}/{each.name}")])


def _listed(text):
    return [item.strip() for item in text.split(",") if item.strip()]


def _pairs(text):
    """A comma ends a value only if another key follows it, so "place=Paris, France" is one pair."""
    pairs = [item.partition("=") for item in re.split(r",(?=[^,=]*=)|,\s*$", text) if item.strip()]
    if not all(sign for _key, sign, _value in pairs):
        raise SqError("Write the metadata as KEY=VALUE, with commas between.")
    return {key.strip(): value.strip() for key, _sign, value in pairs}


CLASSES = [
    SQ_OT_search,
    SQ_OT_choose,
    SQ_OT_add,
    SQ_OT_publish,
    SQ_OT_edit,
    SQ_OT_update_working_copy,
    SQ_OT_write_library,
    SQ_OT_check,
    SQ_OT_update,
]
