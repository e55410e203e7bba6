import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { defineCommand } from '../command.ts';
import { completeLine } from '../completion/complete-line.ts';
import { SCRIPTS } from '../completion/scripts.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: { line: { type: 'value', placeholder: 'TEXT' }, word: { type: 'value', placeholder: 'TEXT' } },
  words: 1,
  help: () => text.housekeeping.completion.help,
  async run(args, { workspace }) {
    const shell = required(args.words[0], 'bash|zsh');
    if (shell !== 'bash' && shell !== 'zsh')
      throw new SqError('usage', text.cli.badChoice('completion', shell, Object.keys(SCRIPTS)));
    if (args.line === undefined) return { json: { shell, script: SCRIPTS[shell] }, raw: () => SCRIPTS[shell] };
    const replies = await completeLine(workspace, shell, args.line, args.word);
    return { json: replies, raw: () => replies.map((reply) => `${reply}\n`).join('') };
  },
});
