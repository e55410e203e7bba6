"""Saves materials.blend into the folder that is given, and beside it what Cycles makes of some of its materials.

Each of those glows in the colour of one small graph, on a square of its own. cycles.json has their colours by name,
at SIDE by SIDE points from the bottom left.
"""
import json, os, sys
import bpy

SIDE = 8
folder = sys.argv[-1]
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.render.engine = 'CYCLES'
tree = None

def node(kind, inputs={}, output=0, **settings):
    """Inputs go by name or, among those in use, by number. Each is a value, or another node's output."""
    made = tree.nodes.new(kind if kind.startswith('Node') else f'ShaderNode{kind}')
    for name, value in settings.items():
        setattr(made, name, value)
    for name, value in inputs.items():
        socket = made.inputs[name] if isinstance(name, str) or kind == 'Math' else [one for one in made.inputs if one.enabled][name]
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, socket)
        else:
            socket.default_value = value
    return made.outputs and (made.outputs[output] if isinstance(output, str) else [one for one in made.outputs if one.enabled][output])

def material(name, surface):
    global tree
    made = bpy.data.materials.new(name)
    made.use_nodes = made.use_fake_user = True
    tree = made.node_tree
    tree.nodes.clear()
    node('OutputMaterial', {'Surface': surface()})
    return made

uv = lambda: node('TexCoord', output='UV')
lane = lambda index: node('SeparateXYZ', {0: uv()}, index)
signed = lambda index: node('Math', {0: lane(index), 1: 3.1, 2: -1.3}, operation='MULTIPLY_ADD')
tint = lambda: node('CombineXYZ', {0: lane(0), 1: 0.31, 2: lane(1)})
RED, BLUE = (0.8, 0.1, 0.05, 1), (0.1, 0.4, 0.7, 1)

def picture():
    image = bpy.data.images.new('squares', 2, 2, alpha=True)
    image.pixels = [1, 0, 0, 1, 0, 0.5, 0, 1, 0, 0, 1, 1, 0.2, 0.2, 0.2, 1]
    image.pack()
    return image

def ramp(interpolation):
    output = node('ValToRGB', {0: lane(0)})
    output.node.color_ramp.interpolation = interpolation
    output.node.color_ramp.elements.new(0.4).color = RED
    return output

def curves():
    output = node('RGBCurve', {'Color': tint()})
    output.node.mapping.curves[3].points.new(0.5, 0.6)
    output.node.mapping.curves[0].points[1].location = (1, 0.5)
    return output

def group():
    global tree
    outer, inner = tree, bpy.data.node_groups.new('darker', 'ShaderNodeTree')
    tree = inner
    inner.inputs.new('NodeSocketColor', 'Colour')
    inner.inputs.new('NodeSocketFloat', 'Amount')
    inner.outputs.new('NodeSocketColor', 'Result')
    given = node('NodeGroupInput').node.outputs
    node('NodeGroupOutput', {0: node('VectorMath', {0: given[0], 1: given[1]}, operation='SCALE')})
    tree = outer
    return node('Group', {0: node('Group', {0: tint(), 1: 0.5}, node_tree=inner), 1: lane(1)}, node_tree=inner)

def choices(kind, setting):
    return [item.identifier for item in getattr(bpy.types, f'ShaderNode{kind}').bl_rna.properties[setting].enum_items]

graphs = {
    'group': group,
    'curves': curves,
    'muted': lambda: node('Invert', {'Color': node('NodeReroute', {0: tint()})}, mute=True),
    'generated': lambda: node('TexCoord', output='Generated'),
    'colour as a number': lambda: node('Math', {0: node('Invert', {'Color': tint()}), 1: tint()}),
    'hue': lambda: node('HueSaturation', {'Hue': 0.7, 'Saturation': 1.2, 'Value': 0.8, 'Color': tint()}),
    'contrast': lambda: node('BrightContrast', {0: node('Gamma', {0: tint(), 1: 2.2}), 1: 0.1, 2: 0.5}),
    'hsv': lambda: node('CombineColor', {0: node('SeparateColor', {0: tint()}, mode='HSV'), 1: 0.5, 2: 1}, mode='HSV'),
    'checker': lambda: node('TexChecker', {0: uv(), 1: RED, 2: BLUE, 3: 3}),
    'brick': lambda: node('TexBrick', {0: uv(), 1: RED, 2: RED, 3: BLUE, 'Scale': 1.3, 'Mortar Size': 0.04}),
}
variants = {
    ('Math', 'operation'): lambda: {0: signed(0), 1: node('Math', {0: lane(1), 1: 0.13}), 2: 0.33},
    ('VectorMath', 'operation'): lambda: {0: tint()},
    ('MixRGB', 'blend_type'): lambda: {0: 0.8, 1: tint(), 2: BLUE},
    ('MapRange', 'interpolation_type'): lambda: {0: lane(0), 1: 0.2, 2: 0.7, 3: 0.9, 4: 0.1},
    ('Mapping', 'vector_type'): lambda: {0: tint(), 'Rotation': (0.3, 0.5, 0.9), 'Scale': (2, 3, 0.5)},
    ('VectorRotate', 'rotation_type'): lambda: {0: tint(), 1: (0.1, 0.2, 0.3)},
    ('TexGradient', 'gradient_type'): lambda: {0: tint()},
    ('TexWave', 'wave_profile'): lambda: {0: tint(), 'Scale': 0.7},
    ('TexWave', 'bands_direction'): lambda: {0: tint(), 'Scale': 0.7},
    ('TexWave', 'wave_type'): lambda: {0: tint(), 'Scale': 0.7},
}

def variant(kind, setting, choice):
    """Whatever input is still at zero gets a value that shows mistakes."""
    output = node(kind, variants[kind, setting](), **{setting: choice})
    for index, socket in enumerate(output.node.inputs):
        if socket.enabled and not socket.is_linked and kind.startswith(('Vector', 'Mapping')) and socket.name not in ('Scale', 'Center'):
            socket.default_value = (0.27, 0.6 - 0.2 * index, 0.45) if socket.type == 'VECTOR' else 0.7
    return output

for kind, setting in variants:
    for choice in choices(kind, setting):
        if choice not in ('REFRACT', 'FACEFORWARD'):
            graphs[f'{kind} {choice}'] = lambda key=(kind, setting, choice): variant(*key)
for choice in ('LINEAR', 'EASE', 'CONSTANT'):
    graphs[f'ramp {choice}'] = lambda choice=choice: ramp(choice)
for choice in ('FLOAT', 'VECTOR', 'RGBA'):
    graphs[f'Mix {choice}'] = lambda choice=choice: node('Mix', {0: lane(0), 1: tint(), 2: lane(1)}, data_type=choice)
for choice in ('REPEAT', 'EXTEND', 'CLIP'):
    graphs[f'image {choice}'] = lambda choice=choice: node(
        'TexImage', {0: node('Mapping', {0: uv(), 'Scale': (2, 2, 1)})}, image=picture(), extension=choice, interpolation='Closest')

# Cycles has no negative light, so each graph is lifted.
LIFT = 20
for index, (name, graph) in enumerate(graphs.items()):
    bpy.ops.mesh.primitive_plane_add(size=1, location=(index + 0.5, 0, 0))
    bpy.context.object.name = name
    glow = lambda: node('Emission', {0: node('VectorMath', {0: graph(), 1: (LIFT,) * 3})})
    bpy.context.object.data.materials.append(material(name, glow))

diffuse = lambda color=RED: node('BsdfDiffuse', {0: color})
glossy = lambda: node('BsdfGlossy', {0: (1, 1, 1, 1), 'Roughness': 0.2})
for name, surface in {
    'Principled': lambda: node('BsdfPrincipled', {'Base Color': RED, 'Metallic': 0.25, 'Roughness': 0.75, 'Alpha': 0.5, 'Emission': BLUE, 'Emission Strength': 2}),
    'Diffuse': diffuse,
    'Glossy': glossy,
    'Glass': lambda: node('BsdfGlass', {0: BLUE, 'IOR': 1.25}),
    'Two colours': lambda: node('MixShader', {0: 0.5, 1: diffuse(), 2: diffuse(BLUE)}),
    'Plastic': lambda: node('MixShader', {0: node('Fresnel'), 1: diffuse(), 2: glossy()}),
    'Veil': lambda: node('MixShader', {0: 0.25, 1: node('BsdfTransparent'), 2: diffuse()}),
    'Ember': lambda: node('AddShader', {0: diffuse(), 1: node('Emission', {0: BLUE})}),
    'Bumpy': lambda: node('BsdfDiffuse', {'Normal': node('Bump', {'Height': node('TexNoise')})}),
    'Noise': lambda: node('Emission', {0: node('TexNoise', {0: uv()})}),
    'Magic': lambda: diffuse(node('TexMagic')),
}.items():
    material(name, surface)
bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, 'materials.blend'), compress=True)

bpy.ops.object.camera_add(location=(len(graphs) / 2, 0, 1))
scene.camera = bpy.context.object
scene.camera.data.type, scene.camera.data.ortho_scale = 'ORTHO', len(graphs)
scene.render.resolution_x, scene.render.resolution_y = SIDE * len(graphs), SIDE
scene.cycles.samples, scene.cycles.filter_width, scene.cycles.use_denoising = 1, 0.01, False
scene.render.image_settings.file_format = 'OPEN_EXR'
scene.render.filepath = os.path.join(folder, 'cycles.exr')
bpy.ops.render.render(write_still=True)
pixels = bpy.data.images.load(scene.render.filepath).pixels[:]
at = lambda index, x, y: 4 * (y * SIDE * len(graphs) + index * SIDE + x)
colors = {name: [pixels[at(index, x, y):at(index, x, y) + 3] for y in range(SIDE) for x in range(SIDE)] for index, name in enumerate(graphs)}
json.dump(colors, open(os.path.join(folder, 'cycles.json'), 'w'))
