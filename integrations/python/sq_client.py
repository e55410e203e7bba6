"""A small client for the sq asset manager. It needs Python 3.7 or later, and nothing else.

    sq = Sq()
    crate = sq.search("wood kind:model")[0]
    folder = sq.resolve(crate["uri"] + "@previs")["path"]

Each call runs `sq --json` with a list of arguments, never through a shell, and returns what it printed.
Calls wait for sq to finish, and any thread may make them.
"""

import json
import os
import re
import shutil
import subprocess

# Without this, Windows opens a console for every call.
_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# An application puts its own before the message.
_ERROR_LABEL = re.compile(r"^(error|Fehler): ", re.MULTILINE)


class SqError(Exception):
    """The message names the cause. `status` is 1 for a failure, 2 for bad usage, None if sq did not run to its end."""

    def __init__(self, message, status=None):
        super().__init__(message)
        self.status = status


class Sq:
    """`command` is sq's path, or a list such as [node, "sq.cjs"]; by default SQ_COMMAND, else sq on the PATH.

    `env` adds to the environment, and a value of None takes a variable away. `timeout` is in seconds, for each call.
    """

    def __init__(self, command=None, env=None, timeout=None):
        self.command = command or os.environ.get("SQ_COMMAND") or "sq"
        self.env = env or {}
        self.timeout = timeout

    def search(self, query, limit=None, page=None, **options):
        """The best matches, each with uri, name, kind, latest, pins and poster. Options: exact, loose."""
        return self.run("search", query, limit=limit, page=page, **options)

    def show(self, uri):
        """An asset's pins and keywords, and one version's files, versionPath and poster."""
        return self.run("show", uri)

    def resolve(self, uri):
        """The uri, version and path that a URI such as "crate@previs" means now."""
        return self.run("path", uri)

    def get(self, uri, folder, **options):
        """Copies a version out as writable files."""
        return self.run("get", uri, output=folder, **options)

    def checkout(self, uri, folder, **options):
        """Makes a working copy, which `publish` then takes without a URI. Options: lock, prefer."""
        return self.run("checkout", uri, output=folder, **options)

    def status(self, folder):
        """What was added, modified and removed in a folder. Of a working copy, workingCopy says what it lacks."""
        return self.run("status", folder)

    def update(self, *paths, **options):
        """Takes newer versions into a working copy. With conflicts or failures, ok is False. Options: version, prefer."""
        return self.run("update", *paths, **options)

    def publish(self, paths, metadata=None, **options):
        """Stores a path, or a list of them, as a version. Options include uri, keywords, notes and pin."""
        pairs = ["{}={}".format(key, value) for key, value in (metadata or {}).items()]
        return self.run("publish", paths=paths, metadata=pairs, **options)

    def pin(self, uri, name, lock=False):
        """Points a pin at the version that the URI names."""
        return self.run("pin", name, uri, lock=lock)

    def run(self, command, *words, **options):
        """Any command: run("get", "crate", with_deps=True) is `sq --json get --with-deps -- crate`."""
        arguments = [*self._program(), "--json", command, *_flags(options), "--", *map(_text, words)]
        env = {name: _text(value) for name, value in {**os.environ, **self.env}.items() if value is not None}
        try:
            done = subprocess.run(
                arguments,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                env=env,
                timeout=self.timeout,
                creationflags=_NO_WINDOW,
            )
        except subprocess.TimeoutExpired as error:
            raise SqError("sq {} took longer than {} seconds.".format(command, self.timeout)) from error
        except (OSError, ValueError) as error:
            raise SqError("sq could not be started: {}".format(error)) from error
        printed, said = (output.decode("utf-8", "replace").strip() for output in (done.stdout, done.stderr))
        # These end with 1 while there are conflicts, and list them.
        is_reported = done.returncode == 1 and command in ("checkout", "update") and printed.startswith("{")
        if done.returncode != 0 and not is_reported:
            said = _ERROR_LABEL.sub("", said)
            raise SqError(said or printed or "sq ended with {}.".format(done.returncode), done.returncode)
        try:
            return json.loads(printed)
        except ValueError as error:
            raise SqError("{} printed no JSON. Is it the sq asset manager?".format(arguments[0])) from error

    def _program(self):
        if isinstance(self.command, (list, tuple)):
            return [_text(word) for word in self.command]
        name = _text(self.command)
        if name.endswith(".cjs"):
            return ["node", name]
        path = shutil.which(name)
        if path is None:
            raise SqError("{} was not found. Install sq, or set SQ_COMMAND to its path.".format(name))
        # On Windows npm installs a batch file, whose arguments a shell would read again.
        if path.lower().endswith((".cmd", ".bat")):
            return ["node", os.path.join(os.path.dirname(path), "node_modules", "sq-assets", "dist", "sq.cjs")]
        return [path]


def _text(value):
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def _flags(options):
    """With `=`, a value cannot be taken for an option, whatever it begins with."""
    for name, values in options.items():
        flag = "--" + name.replace("_", "-")
        for value in values if isinstance(values, (list, tuple, set)) else [values]:
            if value is True:
                yield flag
            elif value is not None and value is not False and value != "":
                yield "{}={}".format(flag, _text(value))
