import { filterAngles } from '../../checkin/filter-angles.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: {
    output: { type: 'value', short: 'o', placeholder: 'FILE' },
    smooth: { type: 'value', aliases: ['mode'], placeholder: 'MODE' },
    'nearest-to': { type: 'value', placeholder: 'REFERENCE' },
    weight: { type: 'value', placeholder: 'X,Y,Z' },
    initial: { type: 'value', aliases: ['initial-rotation'], placeholder: 'X,Y,Z' },
    order: { type: 'value', placeholder: 'AXES' },
    columns: { type: 'list', placeholder: 'X,Y,Z' },
    radians: { type: 'switch' },
    encoding: { type: 'value', placeholder: 'NAME' },
  },
  words: 1,
  help: () => text.animation.filterEulerHelp,
  async run(args, { workspace }) {
    const choices = { ...args, nearestTo: args['nearest-to'], initialRotation: args.initial };
    const { csv, path, tracks, warnings } = await filterAngles(workspace, required(args.words[0], 'FILE'), choices);
    if (path === undefined)
      return { json: { csv, tracks, warnings }, raw: () => csv.replace(/[^\P{Cc}\t\r\n]/gu, '\ufffd'), warnings };
    const lines = tracks.map(({ columns, changed, samples }) =>
      text.animation.trackFiltered(columns, changed, samples),
    );
    return { json: { path, tracks, warnings }, lines: () => [...lines, text.output.written(path)], warnings };
  },
});
