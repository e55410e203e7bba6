"""Slow work runs on a thread, so that the interface stays alive. Only the main thread may touch Blender's data."""

import threading
import traceback
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Callable

import bpy

from .sq_client import SqError

POLL_SECONDS = 0.1


@dataclass
class Job:
    label: str
    finish: Callable
    changes_file: bool
    outcome: Future = field(default_factory=Future)


running = []
# What the last job had to say, as (icon, text).
messages = []


def start(label, work, finish, changes_file=False):
    """Calls `work()` on a thread, then `finish(result)` on the main one.

    A script without a window has no timers, so there both run at once, and failures are raised.
    """
    messages.clear()
    if bpy.app.background:
        finish(work())
        return
    job = Job(label, finish, changes_file)
    # Not a daemon: Blender waits for a publish before it quits.
    threading.Thread(target=_work, args=(job, work), name="sq").start()
    running.append(job)
    if not bpy.app.timers.is_registered(_poll):
        bpy.app.timers.register(_poll, first_interval=POLL_SECONDS)


def say(text, icon="INFO"):
    messages.append((icon, text))
    print("sq:", text)


@bpy.app.handlers.persistent
def forget(*_arguments):
    """What was started for one file must not finish in another. A publish still runs to its end."""
    running.clear()
    messages.clear()
    if bpy.app.timers.is_registered(_poll):
        bpy.app.timers.unregister(_poll)


def _work(job, work):
    try:
        job.outcome.set_result(work())
    except Exception as error:
        job.outcome.set_exception(error)


def _poll():
    windows = bpy.context.window_manager.windows
    # In order, so that a slow search does not replace a later one.
    while running and running[0].outcome.done():
        with bpy.context.temp_override(window=windows[0]):
            _finish(running.pop(0))
        for area in [area for window in windows for area in window.screen.areas]:
            area.tag_redraw()
    return POLL_SECONDS if running else None


def _finish(job):
    try:
        job.finish(job.outcome.result())
    except Exception as error:
        if not isinstance(error, SqError):
            traceback.print_exc()
        say(str(error), "ERROR")
    if job.changes_file:
        bpy.ops.ed.undo_push(message=job.label)
