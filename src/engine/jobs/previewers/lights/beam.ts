import { SqError } from '../../../../messages/error.ts';
import { text } from '../../../../messages/text.ts';
import { MOST_IES_BYTES, type Photometry, parseIes } from '../../../formats/ies.ts';
import { type Beam, beamOf } from '../../../formats/ies-beam.ts';
import type { Facts, Previewer } from '../previewer.ts';
import { beamShot } from './beam-shot.ts';

/** An IES profile, as its beam on a wall and a floor. */
export const beamPreviewer: Previewer = async ({ files: [path] }, context) => {
  const { files } = context;
  if (files.size(path) > MOST_IES_BYTES)
    throw new SqError('limit', text.materials.fileTooLarge(path, MOST_IES_BYTES / 1e6));
  const photometry = parseIes(files.read(path), path);
  const beam = beamOf(photometry);
  return { subject: { shotAt: () => beamShot(beam) }, facts: factsOf(photometry, beam) };
};

function factsOf({ keywords, watts }: Photometry, beam: Beam): Facts {
  // Ultraviolet fixtures use the same format for radiant power, and say so with this keyword.
  const inCandelas = /^(cd|candelas?)$/i.test(keywords.get('_INTENSITYUNITS') ?? 'cd');
  const facts = {
    lumens: inCandelas ? Math.round(beam.lumens) : 0,
    candelas: inCandelas ? Math.round(beam.peakCandelas) : 0,
    beamangle: Math.round(beam.beamAngle),
    watts: Math.max(0, watts),
    manufacturer: keywords.get('MANUFAC') ?? '',
  };
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value));
}
