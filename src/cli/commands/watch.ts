import { watch } from '../../checkin/watch/watch.ts';
import type { WatchEvent } from '../../checkin/watch/watched-folder.ts';
import { SqError } from '../../messages/error.ts';
import { text } from '../../messages/text.ts';
import { formatTime } from '../../messages/wording.ts';
import { parseMetadata } from '../../repo/records/annotations.ts';
import { defineCommand, type Session } from '../command.ts';
import { outputStream } from '../output/standard-output.ts';
import { printResult, styled } from '../output/terminal.ts';
import { KEYWORDS, METADATA, NOTES } from '../shared/label-options.ts';
import { PREVIEW_OPTIONS, previewChoices, required, URI, uriOf } from '../shared/options.ts';

const SETTLE_SECONDS = { least: 0.1, usual: 3, most: 86_400 };

export default defineCommand({
  options: {
    uri: URI,
    each: { type: 'switch' },
    poll: { type: 'switch' },
    settle: { type: 'value', placeholder: 'SECONDS' },
    once: { type: 'switch' },
    'carry-forward': { type: 'switch' },
    keywords: KEYWORDS,
    metadata: METADATA,
    notes: NOTES,
    pin: { type: 'value', placeholder: 'NAME' },
    gather: { type: 'switch' },
    preview: { type: 'value', choices: ['now', 'queue', 'none'] },
    ...PREVIEW_OPTIONS,
  },
  words: 2,
  help() {
    const { help } = text.automation.watch;
    return { ...help, options: { ...help.options, ...text.cli.previewOptions } };
  },
  async run(args, session) {
    const { each, poll, once, keywords, notes, gather, preview } = args;
    let hasFailed = false;
    await watch(session.workspace, {
      ...session,
      ...{ each, poll, once, keywords, notes, gather, preview },
      directory: required(args.words[0], 'DIR'),
      uri: uriOf({ uri: args.uri, words: args.words.slice(1) }),
      settleMs: settleSeconds(args.settle) * 1000,
      carryForward: args['carry-forward'],
      metadata: parseMetadata(args.metadata),
      pins: args.pin === undefined ? [] : [args.pin],
      previewSettings: previewChoices(args),
      onReady: once ? undefined : (folder) => session.onNotice(text.automation.watch.watching(folder)),
      onEvent(event) {
        hasFailed ||= event.event === 'failed';
        print(event, session);
      },
    });
    // Being stopped is how a watch ends well, and its output came on the way.
    await new Promise((flushed) => outputStream().write('', flushed));
    process.exit(once && (hasFailed || session.signal.aborted) ? 1 : 0);
  },
});

function settleSeconds(typed?: string): number {
  const { least, usual, most } = SETTLE_SECONDS;
  const seconds = typed === undefined ? usual : Number(typed.replace(',', '.'));
  if (!(seconds >= least && seconds <= most)) throw new SqError('usage', text.automation.watch.badSettle(least, most));
  return seconds;
}

function print(event: WatchEvent, { json, onNotice }: Session): void {
  const time = styled('dim', formatTime(new Date().toISOString()));
  const notes =
    event.event === 'failed'
      ? [`${time} ${styled('red', text.cli.error)} ${event.source}: ${event.error}`]
      : event.warnings.map((warning) => `${styled('yellow', text.cli.warning)} ${event.uri}: ${warning}`);
  for (const line of notes.flatMap((note) => note.split('\n'))) onNotice(line);
  if (json) printResult([JSON.stringify(event)]);
  else if (event.event === 'published') {
    printResult([`${time} ${text.commands.publish.published(styled('bold', event.uri), event.version)}`]);
  }
}
