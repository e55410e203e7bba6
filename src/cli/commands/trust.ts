import { readHookList } from '../../checkin/hooks/hook-list.ts';
import { grantTrust, reviewHooks, revokeTrust } from '../../checkin/hooks/trust.ts';
import { readDeclared } from '../../checkin/rules/declared.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { findRepository } from '../../repo/user/repository-list.ts';
import { defineCommand } from '../command.ts';
import { columns } from '../output/terminal.ts';

export default defineCommand({
  options: { yes: { type: 'switch', short: 'y' }, revoke: { type: 'switch' } },
  words: 1,
  help: () => text.automation.trust.help,
  async run(args, { workspace, confirm, onNotice }) {
    const words = text.automation.trust;
    const repository = findRepository(workspace, args.words[0]?.replace(/:\/*$/, ''));
    const { name } = repository;
    if (args.revoke) {
      revokeTrust(workspace, repository);
      return { json: { repository: name, trusted: false }, lines: () => [words.notTrusted(name)] };
    }
    const list = readHookList(readDeclared(repository).hooks);
    const hooks = list.hooks.map(({ event, command }) => ({ event, command }));
    if (hooks.length === 0) {
      return { json: { repository: name, trusted: false, hooks, files: [] }, lines: () => [words.none(name)] };
    }
    const review = await reviewHooks(workspace, repository, list);
    const rows = [
      ...hooks.map(({ event, command }) => [event, command]),
      ...review.files.map((file) => [words.file, file]),
    ];
    for (const line of columns(rows, '  ')) onNotice(line);
    const trusted = review.trusted || args.yes || (await confirm(words.question(name)));
    if (trusted === undefined) throw new SqError('usage', words.unanswered);
    if (trusted) grantTrust(workspace, repository, review);
    return {
      json: { repository: name, trusted, hooks, files: review.files },
      lines: () => [(trusted ? words.trusted : words.notTrusted)(name)],
    };
  },
});
