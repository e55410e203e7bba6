import { text } from '../../messages/text.ts';
import { makeRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { repositoryJson } from '../output/repository-lines.ts';
import { required } from '../shared/options.ts';

export default defineCommand({
  options: {
    directory: { type: 'value', short: 'd', placeholder: 'DIR' },
    name: { type: 'value', placeholder: 'NAME' },
  },
  words: 1,
  help: () => text.commands.makeRepo.help,
  async run(args, { workspace }) {
    const made = await makeRepository(workspace, required(args.directory ?? args.words[0], '-d DIR'), args.name);
    return { json: repositoryJson(made), lines: () => [text.commands.makeRepo.made(made.name, made.root)] };
  },
});
