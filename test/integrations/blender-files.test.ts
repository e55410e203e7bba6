// What sq reads and rewrites in files, with Blender as the judge.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readBlend } from '../../src/engine/formats/blend/file/read-blend.ts';
import { surveyBlend } from '../../src/engine/formats/blend/survey/survey-blend.ts';
import { inBlender } from '../support/blender-scenarios.ts';
import { corpus, hasCorpus } from '../support/corpus.ts';
import { plainPng } from '../support/images.ts';
import { hasProgram } from '../support/programs.ts';
import { studio } from '../support/studio.ts';

const [red, blue] = await Promise.all([plainPng([255, 0, 0, 255]), plainPng([0, 0, 255, 255])]);

describe.skipIf(!hasProgram('blender'))('Blender', { timeout: 240_000 }, () => {
  test('opens a delivery with nothing missing, on a machine that has none of the originals', () => {
    const sq = studio({ 'red.png': red, 'blue.png': blue });
    inBlender(sq, 'chair');
    expect(
      sq.publish('chair', '--gather', '--strict', '--pin', 'previs', '-u', 'studio:/prop#chair').gathered,
    ).toHaveLength(1);
    expect(sq.json('search', 'velvet', 'seating')).toMatchObject([{ name: 'chair' }]);
    sq.publish('exports', '--gather', '--strict');
    const made = inBlender(sq, 'every_path', { env: { CHAIR: join(sq.repository, 'prop/chair/PREVIS/chair.blend') } });
    expect(made.flag).toBeLessThan(0);
    const { references } = sq.publish('set/set.blend', '--gather', '--strict');
    expect(references).toMatchObject([{ uri: 'studio:/prop#chair', version: 1, pin: 'PREVIS' }]);

    for (const name of ['set', 'exports']) {
      expect(sq.json('get', name, '--with-deps', '--relink', '-o', `delivery/${name}`).warnings).toEqual([]);
    }
    for (const name of ['../studio', 'set', 'chair', 'outside', 'red.png']) {
      renameSync(join(sq.folder, name), join(sq.folder, `${name}.gone`));
    }
    renameSync(join(sq.folder, 'delivery'), join(sq.folder, 'elsewhere'));
    const seen = inBlender(sq, 'delivery');
    expect(seen).toMatchObject({
      missing: ['unused.png'],
      colors: { Crate: { pixel: [1, 0, 0] }, Floor: { pixel: [0, 0, 1] } },
      smoke: ['fluid_data_0001.vdb', 'fluid_data_0002.vdb'],
      flag: made.flag,
      imported: { Crate: { pixel: [1, 0, 0] } },
    });
    const sorts = [
      'Grün 1.png',
      'skin.1012.png',
      'puff_0007.png',
      'spot.ies',
      'hum.wav',
      'cloud.vdb',
      'floor.mdd',
      'b.png',
    ];
    expect(seen.found).toEqual(expect.arrayContaining([...sorts, 'chair.blend', expect.stringMatching(/^DejaVu/)]));
  });

  test.skipIf(!hasCorpus)('lists the same paths as sq for every real file that it can open', async () => {
    const files = readdirSync(corpus(''), { recursive: true })
      .filter((path) => path.endsWith('.blend'))
      .map(corpus)
      .filter((path) => readBlend(readFileSync(path), path).version <= 304);
    const theirs = inBlender(studio({ 'files.json': JSON.stringify(files) }), 'own_paths');
    expect(Object.values(theirs).flat().length).toBeGreaterThan(15);
    for (const path of files) {
      const { named } = await surveyBlend({ path, location: path });
      const ours = named.map(({ written }) => written.replaceAll('\\', '/')).sort();
      expect(ours, path).toEqual(theirs[path].map((saved) => saved.replace(/^\/\//, '')).sort());
    }
  });
});
