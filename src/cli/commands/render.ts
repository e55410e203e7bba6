import { render } from '../../checkin/render/render.ts';
import { RENDER_QUALITIES } from '../../engine/client.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { listFiles } from '../output/file-list.ts';
import { required, URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: {
    output: { type: 'value', short: 'o', placeholder: 'FILE' },
    uri: URI,
    file: { type: 'value', aliases: ['preview-file'], placeholder: 'PATH' },
    size: { type: 'value', placeholder: 'WIDTHxHEIGHT' },
    frames: { type: 'value', placeholder: 'RANGE' },
    turntable: { type: 'switch' },
    camera: { type: 'value', placeholder: 'NAME' },
    region: { type: 'value', placeholder: 'X,Y,W,H' },
    mode: { type: 'value', placeholder: 'MODE' },
    quality: { type: 'value', choices: RENDER_QUALITIES },
    samples: { type: 'number', placeholder: 'N' },
    bounces: { type: 'number', placeholder: 'N' },
    noise: { type: 'value', placeholder: 'SHARE' },
    aov: { type: 'list', aliases: ['passes'], placeholder: 'PASS' },
    matte: { type: 'switch', aliases: ['mask'] },
    depth: { type: 'switch' },
    stereo: { type: 'switch' },
    background: { type: 'value', placeholder: 'COLOUR' },
    up: { type: 'value', placeholder: 'AXIS' },
    bits: { type: 'number', placeholder: 'N' },
    padding: { type: 'number', placeholder: 'DIGITS' },
    fps: { type: 'value', placeholder: 'RATE' },
    'time-limit': { type: 'number', placeholder: 'SECONDS' },
    farm: { type: 'switch' },
  },
  words: 1,
  help: () => text.output.renderHelp,
  async run(args, session) {
    const source = required(uriOf(args), 'FILE|URI');
    const output = required(args.output, '-o FILE');
    const run = args.farm ? (await import('../../checkin/queue/render-on-farm.ts')).renderOnFarm : render;
    const result = await run(session.workspace, {
      ...args,
      ...session,
      source,
      output,
      fps: args.fps === undefined ? undefined : Number(args.fps),
      noise: args.noise === undefined ? undefined : Number(args.noise),
      seconds: args['time-limit'],
    });
    const { frames, width, height, files, warnings } = result;
    const written = listFiles(files.map(({ path }) => path)).map(({ label }) => `  ${label}`);
    const summary =
      files[0]?.content === 'strokes'
        ? text.hair.strokesWritten(frames.length)
        : text.output.rendered(frames.length, width, height);
    return { json: result, lines: () => [summary, ...written], warnings };
  },
});
