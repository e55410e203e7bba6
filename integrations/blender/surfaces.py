"""Reads what MaterialX, MTL and sets of maps say about a surface, as plain data.

A surface maps a channel to a number, a colour or an image's path.
"""

import os
import re
from xml.etree import ElementTree

from .sq_client import SqError

IMAGES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".hdr", ".tga", ".bmp", ".webp", ".psd")

# Standard Surface, OpenPBR, glTF PBR and UsdPreviewSurface.
MATERIALX_INPUTS = {
    "color": "base_color diffuseColor",
    "metallic": "metalness base_metalness metallic",
    "roughness": "specular_roughness roughness",
    "normal": "normal geometry_normal",
    "transmission": "transmission transmission_weight",
    "ior": "specular_IOR specular_ior ior",
    "coat": "coat coat_weight clearcoat",
    "alpha": "opacity geometry_opacity alpha",
}
MTL_STATEMENTS = {"kd": "color", "pm": "metallic", "pr": "roughness", "ni": "ior", "d": "alpha", "norm": "normal"}
MAP_NAMES = {
    "color": r"base_?colou?r|albedo|diff(use)?|col(ou?r)?",
    "metallic": r"metal(lic|ness)?",
    "roughness": r"rough(ness)?",
    "normal_directx": r"nor(mal)?_?(dx|directx)",
    "normal": r"nor(mal)?(_?(gl|opengl))?|nrm",
    "height": r"height|disp(lacement)?|bump",
    "alpha": r"opacity|alpha",
    "packed": r"orm|arm|occlusionroughnessmetallic",
}
MOST_NODES = 64


def from_maps(paths):
    """The last word of a name that names a channel decides. If none does, the first image is the colour."""
    surface = {}
    for path in paths:
        stem = os.path.splitext(os.path.basename(path))[0].lower()
        ends = {
            channel: match.end()
            for channel, names in MAP_NAMES.items()
            for match in re.finditer(rf"(?<![a-z])({names})(?![a-z])", stem)
        }
        is_other_map = re.search(r"(?<![a-z])(ao|occlusion|spec(ular)?|gloss|preview)([\W_]*\d+k?)*$", stem)
        if ends and not is_other_map:
            surface.setdefault(max(ends, key=ends.get), path)
    return surface or {"color": paths[0]}


def from_mtl(path, files):
    """The file's first material."""
    materials = re.split(r"(?im)^[ \t]*newmtl\b.*$", _read_text(path))[1:]
    if not materials:
        raise SqError(f"{path} has no material.")
    values, maps = {}, {}
    for statement, rest in re.findall(r"(?m)^[ \t]*(\w+)[ \t]+(.*\S)", materials[0]):
        channel = MTL_STATEMENTS.get(statement.lower().removeprefix("map_"))
        if channel == "normal" or (channel and statement.lower().startswith("map_")):
            maps[channel] = _find(re.sub(r"^(-\w+(\s+(-?[\d.]+|on|off))+\s+)*", "", rest), path, files)
        elif channel:
            values[channel] = _numbers(rest)
    return {channel: value for channel, value in [*values.items(), *maps.items()] if value is not None}


def from_materialx(path, files):
    """The first surface shader's values and images, and the names of its inputs that a graph of other nodes feeds."""
    try:
        document = ElementTree.fromstring(_read_text(path).lstrip())
    except ElementTree.ParseError as error:
        raise SqError(f"{path} is not valid MaterialX: {error}") from error
    shader = next((node for node in document if node.get("type") == "surfaceshader"), None)
    if shader is None:
        raise SqError(f"{path} has no surface shader.")
    surface, lost = {}, []
    for channel, names in MATERIALX_INPUTS.items():
        for port in [port for port in shader if port.get("name") in names.split()]:
            value = _value_of(port, document, lambda written: _find(written, path, files))
            if value is None:
                lost.append(port.get("name"))
            else:
                surface[channel] = value
    return surface, lost


def _read_text(path):
    with open(path, "rb") as file:
        content = file.read()
    try:
        text = content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    return "\n".join(text.splitlines())


def _value_of(port, document, find):
    scope = document
    for _step in range(MOST_NODES):
        if port is None:
            return None
        if port.get("nodegraph"):
            scope = _child(document, port.get("nodegraph"))
            port = _child(scope, port.get("output")) if port.get("output") else _child(scope, tag="output")
        elif port.get("interfacename"):
            port = _child(scope, port.get("interfacename"))
        elif port.get("nodename"):
            node = _child(scope, port.get("nodename"))
            passed = {"normalmap": "in", "convert": "in", "dot": "in", "constant": "value"}
            port = None if node is None else _child(node, passed.get(node.tag, "file"))
        elif port.get("type") == "filename":
            return find(scope.get("fileprefix", document.get("fileprefix", "")) + port.get("value", ""))
        else:
            return _numbers(port.get("value", ""))
    return None


def _child(parent, name=None, tag=None):
    children = [] if parent is None else list(parent)
    return next((child for child in children if child.tag == tag or (name and child.get("name") == name)), None)


def _numbers(text):
    try:
        return tuple(float(word) for word in text.replace(",", " ").split()) or None
    except ValueError:
        return None


def _find(written, beside, files):
    """Only among the asset's own files and those copied with it: by relative path, else by name."""
    wanted = os.path.normpath(os.path.join(os.path.dirname(beside), written.replace("\\", "/")))
    top = os.path.commonpath([os.path.dirname(path) for path in files])
    if wanted.startswith(top + os.sep) and os.path.isfile(wanted):
        return wanted
    return next((path for path in files if os.path.basename(path).lower() == os.path.basename(wanted).lower()), None)
