import { expect, test } from 'vitest';
import { expectLanes, squarePng } from '../../../support/looks.ts';
import { threeMfFile, threeMfModel, threeMfObject } from '../../../support/model-files.ts';
import { corners, load, refusal, worldCorners, zipFile } from '../../../support/models.ts';

const print = (...parts) => load({ 'a.3mf': threeMfFile(...parts) });
const assembly = (id, component) => `<object id="${id}"><components><component ${component}/></components></object>`;

test('places components from other model files, Z up, sharing their mesh', async () => {
  const scene = await print(
    assembly(1, 'objectid="1" p:path="/3D/Objects/my%20part.model" transform="0 1 0 -1 0 0 0 0 1 0 0 2"'),
    '<item objectid="1" transform="1 0 0 0 1 0 0 0 1 10 0 0"/><item objectid="1"/>',
    { '3d/objects/my part.model': threeMfModel(threeMfObject(1)) },
  );
  expect(worldCorners(scene).slice(0, 4)).toEqual([
    [10, 0, 2],
    [10, 1, 2],
    [9, 0, 2],
    [0, 0, 2],
  ]);
  expect(scene.instances[0].geometry).toBe(scene.instances[1].geometry);
  expect(scene.up).toBe('z');
});

test('triangles take the object’s colour, their own, or one for each corner', async () => {
  const groups = `<basematerials id="5"><base displaycolor="#000000"/><base displaycolor="#FF8000FF"/></basematerials>
    <m:colorgroup id="6"><m:color color="#0000FF"/><m:color color="#00FF00"/></m:colorgroup>`;
  const { instances } = await print(
    groups + threeMfObject(1, 'pid="5" pindex="1"', ['', 'pid="6" p1="0" p2="1" p3="0"']),
  );
  expectLanes(instances[0].material.baseColor, [1, 0.216, 0], { color: corners(instances[0].geometry, 'colors')[2] });
  expect(corners(instances[1].geometry, 'colors')).toEqual([
    [0, 0, 1, 1],
    [0, 1, 0, 1],
    [0, 0, 1, 1],
  ]);
});

test('reads a texture from the package, and names one that is missing', async () => {
  const resources = `<m:texture2d id="5" path="/3D/wood.png" tilestyleu="mirror"/>
    <m:texture2dgroup id="6" texid="5"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.5"/></m:texture2dgroup>${threeMfObject(1, '', ['pid="6" p1="0" p2="1" p3="1"'])}`;
  const [{ geometry, material }] = (await print(resources, undefined, { '3D/wood.png': squarePng([255, 0, 0]) }))
    .instances;
  expect(corners(geometry, 'uv0')).toEqual([
    [0, 0],
    [1, 0.5],
    [1, 0.5],
  ]);
  expect(material.baseColor.wrap).toEqual(['mirror', 'repeat']);
  expectLanes(material.baseColor, [1, 0, 0]);
  expect((await print(resources)).warnings).toEqual([expect.stringContaining('/3D/wood.png')]);
});

test('names a cycle, a missing object and an archive of something else', async () => {
  await expect(print(assembly(1, 'objectid="1"'))).rejects.toMatchObject(
    refusal('bad-file', /"object 1" contains itself/),
  );
  await expect(print(threeMfObject(2))).rejects.toMatchObject(refusal('bad-file', /refers to object 1/));
  await expect(load({ 'a.3mf': zipFile({ 'notes.txt': 'hello' }) })).rejects.toMatchObject(
    refusal('bad-file', /3dmodel.model/),
  );
});
