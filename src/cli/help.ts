import { text } from '../messages/text.ts';
import type { Command, CommandLoader, Option, Options } from './command.ts';
import { ALIASES, TOPICS, type Topic } from './command-table.ts';
import { columns, styled } from './output/terminal.ts';
import { GLOBAL_OPTIONS, spellings } from './parse.ts';

/** Every command in a line, by topic. */
export async function overview(loadCommand: CommandLoader): Promise<string[]> {
  const width = Math.max(...[...ALIASES.keys()].map((name) => titleOf(name).length));
  const lines = [...text.cli.introduction.split('\n')];
  for (const [topic, commands] of Object.entries(TOPICS)) {
    lines.push('', styled('bold', text.cli.topics[topic as Topic]));
    for (const name of Object.keys(commands)) {
      lines.push(`  ${titleOf(name).padEnd(width)}  ${(await loadCommand(name)).help().summary}`);
    }
  }
  return [...lines, ...globalOptions(), '', text.cli.moreHelp];
}

export function commandHelp(name: string, command: Command): string[] {
  const { summary, usage, details, options, examples } = command.help();
  const aliases = ALIASES.get(name) ?? [];
  return [
    summary,
    ...section(text.cli.headings.usage, [`  sq ${name} ${usage}`.trimEnd()]),
    ...(details ? ['', ...details.split('\n')] : []),
    ...section(text.cli.headings.aliases, aliases.length > 0 ? [`  ${aliases.join(', ')}`] : []),
    ...section(text.cli.headings.options, optionLines(command.options, options)),
    ...globalOptions(),
    ...section(
      text.cli.headings.examples,
      examples.map((example) => `  ${example}`),
    ),
  ];
}

function titleOf(name: string): string {
  const aliases = ALIASES.get(name)?.filter((alias) => !alias.includes('_')) ?? [];
  return aliases.length > 0 ? `${name} (${aliases.join(', ')})` : name;
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', styled('bold', heading), ...lines] : [];
}

function globalOptions(): string[] {
  return section(text.cli.headings.globalOptions, optionLines(GLOBAL_OPTIONS, text.cli.globalOptions));
}

function optionLines(options: Options, descriptions: Record<string, string>): string[] {
  return columns(
    Object.entries(options).map(([name, option]) => [synopsis(name, option), descriptions[name]]),
    '  ',
  );
}

export function synopsis(name: string, option: Option): string {
  const names = (option.short ? '' : '    ') + spellings(name, { ...option, aliases: [] }).join(', ');
  if (option.type === 'switch') return names;
  return `${names} ${option.choices?.join('|') ?? option.placeholder ?? name.toUpperCase()}${option.type === 'list' ? '...' : ''}`;
}
