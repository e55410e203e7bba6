// Writes docs/reference/commands.md from the commands' own help. With --print, it goes to standard output instead.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from './load-source.mjs';

const root = join(import.meta.dirname, '..');
const { TOPICS, GLOBAL_OPTIONS, loadCommand, synopsis, text } = await loadSource(`
  export * from './cli/command-table.ts';
  export * from './cli/load-command.ts';
  export * from './cli/help.ts';
  export * from './cli/parse.ts';
  export * from './messages/text.ts';`);

const parts = [
  '# Commands',
  '<!-- Written by scripts/build-command-docs.mjs. Change the help in src/messages, then run it. -->',
  'An asset is `repo:/category#name`, or just its name if that is unique. `@3` or `@previs` chooses a version. ' +
    'Results go to stdout, progress and warnings to stderr. The exit status is 0 on success, 1 on failure and 2 on bad usage.',
  table(
    ['Topic', 'Commands'],
    Object.entries(TOPICS).map(([topic, commands]) => [
      text.cli.topics[topic],
      Object.keys(commands)
        .map((name) => `[${name}](#${name})`)
        .join(', '),
    ]),
  ),
  `## ${text.cli.headings.globalOptions}`,
  optionTable(GLOBAL_OPTIONS, text.cli.globalOptions),
];
for (const [topic, commands] of Object.entries(TOPICS)) {
  parts.push(`## ${text.cli.topics[topic]}`);
  for (const [name, aliases] of Object.entries(commands))
    parts.push(...section(name, aliases, await loadCommand(name)));
}
const page = `${parts.join('\n\n')}\n`;
if (process.argv.includes('--print')) process.stdout.write(page);
else writeFileSync(join(root, 'docs/reference/commands.md'), page);

function section(name, aliases, command) {
  const { summary, usage, details, options, examples } = command.help();
  return [
    `### ${name}`,
    `${plain(summary)}.${aliases.length > 0 ? ` Also ${aliases.map((alias) => `\`${alias}\``).join(', ')}.` : ''}`,
    `\`${`sq ${name} ${usage}`.trim()}\``,
    details && plain(details).replace(/\n(?= )/g, '<br>\n'),
    Object.keys(command.options).length > 0 && optionTable(command.options, options),
    ['```sh', ...examples, '```'].join('\n'),
  ].filter(Boolean);
}

function optionTable(options, descriptions) {
  const row = ([name, option]) => [`\`${synopsis(name, option).trim()}\``, plain(descriptions[name])];
  return table(['Option', 'Meaning'], Object.entries(options).map(row));
}

function table(heading, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(heading), '|-|-|', ...rows.map(line)].join('\n');
}

/** Help is plain text, so nothing in it may be taken for Markdown. */
function plain(words) {
  return words.replace(/[*<$~[]/g, '\\$&');
}
