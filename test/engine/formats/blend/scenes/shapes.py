"""Saves one small file for each function here, named after it, into the folder that is given."""
import math, os, random, sys
import bmesh, bpy

folder = sys.argv[-1]
cases = []

def case(build):
    cases.append(build)
    return build

def assign(target, **values):
    for name, value in values.items():
        setattr(target, name, value)
    return target

def add(kind, smooth=True, **options):
    """It wears a material that reads its UVs."""
    getattr(bpy.ops.mesh, f'primitive_{kind}_add')(**options)
    item = bpy.context.object
    if smooth:
        bpy.ops.object.shade_smooth()
    material = assign(bpy.data.materials.new('uv'), use_nodes=True)
    tree = material.node_tree
    tree.links.new(tree.nodes.new('ShaderNodeUVMap').outputs[0], tree.nodes['Principled BSDF'].inputs[0])
    item.data.materials.append(material)
    return item

def empty(**values):
    item = assign(bpy.data.objects.new('empty', None), **values)
    bpy.context.scene.collection.objects.link(item)
    return item

def modify(item, kind, **values):
    return assign(item.modifiers.new(kind, kind), **values)

def edit(item, change):
    mesh = bmesh.new()
    mesh.from_mesh(item.data)
    change(mesh)
    mesh.to_mesh(item.data)
    return item

def half_monkey():
    return edit(add('monkey'), lambda mesh: bmesh.ops.delete(mesh, geom=[v for v in mesh.verts if v.co.x < -1e-4]))

def sheet():
    item = add('grid', x_subdivisions=4, y_subdivisions=3)
    for vertex in item.data.vertices:
        vertex.co.z = math.sin(2 * vertex.co.x) * 0.4 + vertex.co.y ** 2 * 0.3
    return item

def weigh(item, name, weight_at):
    group = item.vertex_groups.new(name=name)
    for vertex in item.data.vertices:
        if weight_at(vertex.co) > 0:
            group.add([vertex.index], weight_at(vertex.co), 'REPLACE')

def rig(*names):
    bpy.ops.object.armature_add(location=(0.1, 0, -0.2), enter_editmode=True)
    item = bpy.context.object
    parent = item.data.edit_bones[0]
    for index, name in enumerate(names):
        assign(item.data.edit_bones.new(name), head=(0, 0, 1), tail=(1 - 2 * index, 0, 1.3), parent=parent)
    bpy.ops.object.mode_set(mode='OBJECT')
    for index, bone in enumerate(item.pose.bones):
        assign(bone, rotation_mode='XYZ', rotation_euler=(0.2 + 0.3 * index, 0.1, -0.2))
    return item

def curve(kind='bezier_curve', **values):
    getattr(bpy.ops.curve, f'primitive_{kind}_add')()
    assign(bpy.context.object.data, **values)
    return bpy.context.object

def winding(**values):
    item = curve(**values)
    assign(item.data.splines[0].bezier_points[1], co=(1, 0.5, 1), handle_left=(0.3, 0.8, 0.2), tilt=0.5, radius=0.6)
    return item

def collect(name, *items, parent=None):
    collection = bpy.data.collections.new(name)
    for item in items:
        item.users_collection[0].objects.unlink(item)
        collection.objects.link(item)
    if parent:
        parent.children.link(collection)
    return collection

@case
def auto_smooth():
    mesh = assign(add('monkey').data, use_auto_smooth=True, auto_smooth_angle=0.6)
    for index in range(0, 300, 7):
        mesh.edges[index].use_edge_sharp = True
        mesh.polygons[index].use_smooth = False

@case
def custom_normals():
    item = half_monkey()
    mesh = assign(item.data, use_auto_smooth=True)
    for index in range(0, 300, 5):
        mesh.edges[index].use_edge_sharp = True
    mesh.normals_split_custom_set_from_vertices([(v.normal + v.co).normalized() for v in mesh.vertices])
    modify(item, 'MIRROR', use_mirror_merge=False)

@case
def parents():
    top = empty(location=(1, 2, 3), rotation_euler=(0.3, 0.5, 0.7), rotation_mode='ZXY', scale=(1, 2, 0.5))
    middle = assign(add('cone'), parent=top, rotation_mode='QUATERNION', rotation_quaternion=(1, 2, 0, 1),
                    delta_location=(1, 0, 0), delta_scale=(1, 1, 2), delta_rotation_quaternion=(1, 0, 0.5, 0))
    low = assign(add('cube'), parent=middle, rotation_mode='AXIS_ANGLE', rotation_axis_angle=(1, 0, 1, 1), location=(3, 0, 0))
    low.matrix_parent_inverse = low.matrix_parent_inverse.Translation((0, 1, 0))
    assign(add('cube', size=0.5), parent=rig('arm'), parent_type='BONE', parent_bone='arm')
    add('cone').constraints.new('COPY_LOCATION').target = low

@case
def visibility():
    top = bpy.context.scene.collection
    add('cube').hide_viewport = True
    add('cone', location=(3, 0, 0)).hide_render = True
    collect('hidden', add('cone', location=(0, 3, 0)), parent=top).hide_render = True
    collect('inner', add('cone', location=(0, -3, 0)), parent=bpy.data.collections['hidden'])
    collect('excluded', add('cone', location=(0, 0, 3)), parent=top)
    bpy.context.view_layer.layer_collection.children['excluded'].exclude = True
    modify(add('cube', location=(-3, 0, 0)), 'ARRAY', show_render=False)

@case
def collection_instances():
    inner = assign(collect('inner', add('cone', location=(1, 0, 0)), assign(add('cube'), hide_render=True)), instance_offset=(0, 1, 0))
    outer = collect('outer', *[empty(instance_type='COLLECTION', instance_collection=inner, location=(0, 0, z)) for z in (0, 3)])
    for x in (0, 5):
        empty(instance_type='COLLECTION', instance_collection=outer, location=(x, 0, 0), rotation_euler=(x, 0, 0))

@case
def instances_on_points():
    parent = assign(sheet(), instance_type='VERTS', location=(1, 0, 0), rotation_euler=(0, 0, 1), scale=(3, 3, 3))
    add('cone', vertices=4, radius1=0.1, depth=0.3, location=(0, 0, 0.1)).parent = parent
    return parent

@case
def instances_along_normals():
    assign(instances_on_points(), use_instance_vertices_rotation=True, show_instancer_for_render=False)

@case
def instances_on_faces():
    assign(instances_on_points(), instance_type='FACES', use_instance_faces_scale=True, instance_faces_scale=2)

@case
def shape_keys():
    item = add('monkey')
    weigh(item, 'top', lambda co: min(1, co.z))
    item.shape_key_add()
    for axis, values in enumerate([{}, {'vertex_group': 'top'}, {'mute': True}]):
        for point in assign(item.shape_key_add(from_mix=False), value=0.6, **values).data:
            point.co[axis] *= 2

@case
def armature():
    item = half_monkey()
    weigh(item, 'arm.L', lambda co: min(1, co.x))
    weigh(item, 'Bone', lambda co: 0.3 * (co.z > -0.5))
    modify(item, 'MIRROR')
    modify(item, 'ARMATURE', object=rig('arm.L', 'arm.R'))

@case
def armature_preserving_volume():
    item = add('monkey')
    weigh(item, 'arm.L', lambda co: min(1, co.x + 0.5))
    weigh(item, 'Bone', lambda co: 0.5)
    bones = rig('arm.L')
    bones.pose.bones['arm.L'].rotation_euler = (0.3, 2, 0)
    modify(item, 'ARMATURE', object=bones, use_deform_preserve_volume=True)

@case
def mirror():
    modify(half_monkey(), 'MIRROR', use_mirror_u=True)

@case
def mirror_bisect():
    pivot = empty(location=(0.2, 0.1, 0), rotation_euler=(0, 0.2, 0.3))
    modify(add('uv_sphere', segments=8, ring_count=6), 'MIRROR', mirror_object=pivot, use_axis=(True, True, False),
           use_bisect_axis=(True, True, False), use_bisect_flip_axis=(False, True, False))

@case
def array_ring():
    modify(add('cone', vertices=5), 'ARRAY', count=5, use_object_offset=True, use_constant_offset=True,
           offset_object=empty(rotation_euler=(0, 0, 1), scale=(0.9, 0.9, 0.9)))

@case
def array_merged():
    item = add('cube')
    modify(item, 'ARRAY', fit_type='FIT_LENGTH', fit_length=7, use_merge_vertices=True)
    modify(item, 'ARRAY', relative_offset_displace=(0, 2, 0), end_cap=assign(add('cone', vertices=4), hide_render=True))

@case
def solidify():
    modify(sheet(), 'SOLIDIFY', thickness=0.2)

@case
def solidify_even():
    modify(sheet(), 'SOLIDIFY', thickness=-0.2, offset=0.3, use_even_offset=True)

@case
def edge_split():
    modify(add('monkey'), 'EDGE_SPLIT')

@case
def subdivision():
    modify(add('monkey'), 'SUBSURF', levels=0, render_levels=2, quality=6)

@case
def subdivision_creases():
    item = add('cube')
    for edge, crease in zip(item.data.edges, (1, 1, 1, 0.5, 0.3, 0.7, 0.2)):
        edge.crease = crease
    modify(item, 'SUBSURF', render_levels=3, quality=10)
    return item

@case
def subdivision_short_of_limit():
    subdivision_creases().modifiers[0].use_limit_surface = False

@case
def subdivision_borders():
    modify(sheet(), 'SUBSURF', boundary_smooth='PRESERVE_CORNERS')
    modify(assign(sheet(), location=(0, 0, 2)), 'SUBSURF', quality=10)

@case
def subdivision_simple():
    modify(add('cone', vertices=5), 'SUBSURF', subdivision_type='SIMPLE', quality=10)

@case
def bevel_chamfer():
    modify(add('cube', smooth=False), 'BEVEL', width=0.2)

@case
def bevel_round():
    for segments in (2, 3, 4):
        modify(add('cube', location=(3 * segments, 0, 0)), 'BEVEL', width=0.3, segments=segments)
    modify(add('cylinder', vertices=16), 'BEVEL', width=0.2, segments=3, profile=0.7)

@case
def bevel_weights():
    item = add('cube')
    for index in (0, 1, 6):
        item.data.edges[index].bevel_weight = 1
    modify(item, 'BEVEL', width=0.3, segments=3, limit_method='WEIGHT')

@case
def bevel_clamped():
    modify(add('cube', scale=(1, 1, 0.2)), 'BEVEL', width=0.6, segments=2)

@case
def bevel_turned_face():
    item = edit(add('cube'), lambda mesh: list(mesh.faces)[2].normal_flip())
    modify(item, 'BEVEL', segments=2, limit_method='NONE', width=0.02)

@case
def bevel_organic():
    modify(add('monkey'), 'BEVEL', width=0.005, segments=2, use_clamp_overlap=False)

@case
def screw():
    item = add('circle', vertices=6, radius=0.3)
    for vertex in item.data.vertices:
        vertex.co = (1 + vertex.co.x, 0, vertex.co.y)
    modify(item, 'SCREW', render_steps=12, screw_offset=1, iterations=2)

@case
def mask_weld_triangulate():
    item = add('monkey')
    weigh(item, 'top', lambda co: co.z)
    modify(item, 'EDGE_SPLIT')
    modify(item, 'WELD')
    modify(item, 'MASK', vertex_group='top')
    modify(item, 'TRIANGULATE')

@case
def displace_smooth():
    item = add('monkey')
    modify(item, 'DISPLACE', strength=0.1)
    modify(item, 'SMOOTH', iterations=3)

@case
def simple_deform():
    for row, method in enumerate(('TWIST', 'BEND', 'TAPER', 'STRETCH')):
        for column, axis in enumerate('XYZ'):
            modify(add('ico_sphere', location=(3 * row, 3 * column, 0)), 'SIMPLE_DEFORM', deform_method=method,
                   deform_axis=axis, limits=(0.2, 0.9))

@case
def lattice():
    bpy.ops.object.add(type='LATTICE', radius=2, location=(0.1, 0, 0))
    cage = bpy.context.object
    assign(cage.data, points_u=4, points_w=3, interpolation_type_w='KEY_LINEAR')
    for point in cage.data.points:
        point.co_deform = [lane + random.random() * 0.3 for lane in point.co]
    modify(add('monkey'), 'LATTICE', object=cage)

def along_curve(axis):
    modify(add('cone', vertices=5, radius1=0.2, depth=0.5, location=(0.3, 0.3, 0.3)), 'CURVE', object=winding(), deform_axis=axis)

for axis in ('POS_X', 'POS_Y', 'POS_Z', 'NEG_X', 'NEG_Y', 'NEG_Z'):
    case(assign(lambda axis=axis: along_curve(axis), __name__=f'along_curve_{axis.lower()}'))

@case
def curve_tube():
    winding(bevel_depth=0.2, use_fill_caps=True)
    curve('nurbs_path', bevel_depth=0.1, extrude=0.2, fill_mode='HALF').location = (0, 2, 0)
    curve('nurbs_circle', bevel_depth=0.1, bevel_resolution=1).location = (0, -2, 0)

@case
def curve_quarters():
    winding(bevel_depth=0.2, extrude=0.1, fill_mode='FRONT')
    winding(bevel_depth=0.2, fill_mode='BACK').location = (0, 2, 0)

@case
def curve_bevel_object():
    winding(bevel_mode='OBJECT', bevel_object=assign(curve(), scale=(0.3, 0.5, 1)))

@case
def curve_filled():
    item = curve('bezier_circle', dimensions='2D', fill_mode='BOTH', extrude=0.2, bevel_depth=0.05, offset=0.02)
    hole = assign(item.data.splines.new('POLY'), use_cyclic_u=True)
    hole.points.add(2)
    for point, place in zip(hole.points, ((0, 0), (0.5, 0), (0, 0.5))):
        point.co = (*place, 0, 1)

@case
def nurbs_surface():
    bpy.ops.surface.primitive_nurbs_surface_torus_add()
    bpy.ops.surface.primitive_nurbs_surface_surface_add(location=(3, 0, 0))

@case
def lettering():
    project = os.path.join(os.path.dirname(__file__), '../../../../..')
    font = bpy.data.fonts.load(os.path.join(project, 'node_modules/@fontsource/inter/files/inter-latin-600-normal.woff'))
    font.pack()
    bpy.ops.object.text_add()
    assign(bpy.context.object.data, font=font, body='Bolts 8\nand nuts', extrude=0.05, align_x='CENTER', size=1.5,
           shear=0.2, space_character=1.1, resolution_u=4)

for build in cases:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    random.seed(1)
    build()
    bpy.ops.wm.save_as_mainfile(filepath=os.path.join(folder, f'{build.__name__}.blend'), compress=True)
