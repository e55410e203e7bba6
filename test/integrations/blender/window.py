"""In a real window. sq is held back until the event loop has been seen to turn, so a frozen one would never end."""

import os
import traceback

import bpy
from stage import finish, install, meshes, seen, textured_cube

install()
from sq_assets import jobs, library, operators, panels  # noqa: E402

drawn = set()


def noting(panel, draw):
    def noted(self, context):
        draw(self, context)
        drawn.add(panel.bl_label)

    return noted


def noting_dialog(operator, context, event, invoke=operators.SQ_OT_publish.invoke):
    outcome = invoke(operator, context, event)
    seen["dialog keeps links"] = operator.keep_links
    return outcome


operators.SQ_OT_publish.invoke = lambda operator, context, event: noting_dialog(operator, context, event)


def steps():
    window = bpy.context.window_manager.windows[0]
    # A script cannot turn to a tab, so the panels go to the one that is open.
    for panel in panels.CLASSES:
        bpy.utils.unregister_class(panel)
        panel.bl_category, panel.draw = "Item", noting(panel, panel.draw)
        bpy.utils.register_class(panel)
    next(area for area in window.screen.areas if area.type == "VIEW_3D").spaces[0].show_region_ui = True
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    textured_cube("red.png")
    bpy.ops.sq.publish(uri="crate")
    yield
    seen["while held"] = [job.label for job in jobs.running]
    os.remove("held")
    bpy.data.objects.remove(bpy.data.objects["Crate"])
    for action in [lambda: None, bpy.ops.sq.search, lambda: bpy.ops.sq.add(uri=library.results.chosen["uri"])]:
        action()
        while jobs.running:
            yield
        seen.setdefault("messages", []).extend(text for _icon, text in jobs.messages)
    while len(drawn) < len(panels.CLASSES):
        yield
    poster = library._posters[library.results.chosen["poster"]]
    seen.update(drawn=sorted(drawn), meshes=meshes(), poster=poster.icon_id > 0 and poster.image_size[0] > 0)
    bpy.ops.sq.publish("INVOKE_DEFAULT")


def tick(progress=steps()):
    try:
        with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
            next(progress)
        return 0.1
    except StopIteration:
        finish()
    except Exception:
        traceback.print_exc()
    os._exit(0)


bpy.context.preferences.view.show_splash = False
bpy.app.timers.register(tick, first_interval=0.1)
