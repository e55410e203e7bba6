import { exportModel } from '../../checkin/render/export-model.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { required, URI, uriOf } from '../shared/options.ts';

export default defineCommand({
  options: {
    output: { type: 'value', short: 'o', placeholder: 'FILE' },
    uri: URI,
    file: { type: 'value', placeholder: 'PATH' },
    up: { type: 'value', placeholder: 'AXIS' },
    'texture-size': { type: 'number', placeholder: 'PIXELS' },
    compact: { type: 'switch' },
    force: { type: 'switch' },
  },
  words: 1,
  help: () => text.viewing.exportHelp,
  async run(args, session) {
    const result = await exportModel(session.workspace, {
      ...args,
      ...session,
      source: required(uriOf(args), 'FILE|URI'),
      output: required(args.output, '-o FILE.glb'),
      textureSize: args['texture-size'],
    });
    const { path, bytes, clips, warnings } = result;
    return { json: result, lines: () => [text.viewing.exported(path, bytes, clips.length)], warnings };
  },
});
