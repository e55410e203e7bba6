"""Another Blender, with no window, does what would freeze this one or change its open file."""

import json
import os
import subprocess

SECONDS = 3600


def run_script(blender, script, request):
    """Gives one of the add-on's scripts a request on standard input, and returns the last thing that it complained of."""
    path = os.path.join(os.path.dirname(__file__), script)
    flags = ["--background", "--factory-startup", "--disable-autoexec", "-noaudio", "--python", path]
    done = subprocess.run([blender, *flags], input=json.dumps(request).encode(), capture_output=True, timeout=SECONDS)
    return (done.stderr.decode("utf-8", "replace").strip().splitlines() or [done.returncode])[-1]
