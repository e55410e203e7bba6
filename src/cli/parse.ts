import parse from 'yargs-parser';
import { SqError } from '../messages/error.ts';
import { nearest } from '../messages/nearest.ts';
import { text } from '../messages/text.ts';
import type { Arguments, Command, Option, Options } from './command.ts';

/** Every command takes these. */
export const GLOBAL_OPTIONS = {
  json: { type: 'switch' },
  config: { type: 'value', short: 'c', placeholder: 'FILE' },
  'repo-list': { type: 'value', short: 'R', placeholder: 'FILE' },
  language: { type: 'value', short: 'l', placeholder: 'NAME' },
  debug: { type: 'switch' },
  help: { type: 'switch', short: 'h' },
} as const satisfies Options;

/** No argument can hold it, so it can hide a word's dashes and quotes from the parser. */
const LITERAL = '\0';

/** The first word that is neither an option nor a global option's value, and everything else. */
export function splitCommand(argv: readonly string[]): { name?: string; rest: string[] } {
  const specs: [string, Option][] = Object.entries(GLOBAL_OPTIONS);
  const takesValue = specs.flatMap(([name, spec]) => (spec.type === 'value' ? spellings(name, spec) : []));
  let at = 0;
  while (at < argv.length && argv[at].startsWith('-')) at += takesValue.includes(argv[at]) ? 2 : 1;
  return { name: argv[at], rest: argv.toSpliced(at, 1) };
}

/** The ways to type an option, the short one first. */
export function spellings(name: string, { short, aliases = [] }: Option): string[] {
  return [...(short ? [`-${short}`] : []), ...[name, ...aliases].map((long) => `--${long}`)];
}

/** Throws a usage error for anything that the command does not take. */
export function parseArguments<Specs extends Options>(
  command: Pick<Command<Specs>, 'options' | 'words' | 'dashedWords'>,
  argv: readonly string[],
): Arguments<Specs & typeof GLOBAL_OPTIONS> {
  const specs: [string, Option][] = Object.entries({ ...GLOBAL_OPTIONS, ...command.options });
  const namesOf = (...types: Option['type'][]): string[] =>
    specs.filter(([, spec]) => types.includes(spec.type)).map(([name]) => name);
  const { _: words, ...parsed } = parse(protectWords(argv, specs, command.dashedWords), {
    alias: Object.fromEntries(specs.map(([name, spec]) => [name, [...(spec.short ?? ''), ...(spec.aliases ?? [])]])),
    boolean: namesOf('switch'),
    string: namesOf('value', 'number', 'list'),
    array: namesOf('list'),
    configuration: {
      'boolean-negation': false,
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
      'strip-aliased': true,
    },
  });
  const unknown = Object.keys(parsed).find((key) => !specs.some(([name]) => name === key));
  if (unknown !== undefined) {
    const suggestion =
      unknown.length > 1
        ? nearest(
            `--${unknown}`,
            specs.map(([name]) => `--${name}`),
          )
        : undefined;
    throw new SqError('usage', text.cli.unknownOption(`${unknown.length > 1 ? '--' : '-'}${unknown}`, suggestion));
  }
  const surplus = words[command.words ?? 0];
  if (surplus !== undefined) throw new SqError('usage', text.cli.surplusWord(restored(surplus)));
  const values = specs.map(([name, spec]) => [name, optionValue(`--${name}`, spec, parsed[name])]);
  return { ...Object.fromEntries(values), words: words.map(restored) };
}

/** Marks what is text, so that a note such as "-5 degrees" or a file named `true` stays as it was typed. */
function protectWords(argv: readonly string[], specs: readonly [string, Option][], dashedWords = false): string[] {
  const types = new Map(specs.flatMap(([name, spec]) => spellings(name, spec).map((typed) => [typed, spec.type])));
  const words: string[] = [];
  for (const [at, word] of argv.entries()) {
    if (word === '--') return [...words, word, ...argv.slice(at + 1).map((rest) => LITERAL + rest)];
    const isValue = ['value', 'number'].includes(types.get(words.at(-1) ?? '') ?? '') && !types.has(word);
    const isWord = !/^--?[^\s\d]/.test(word) || (dashedWords && /^-[^-]/.test(word) && !types.has(word));
    const [, option, value] = /^(--?[\w-]+)=(.*)$/s.exec(word) ?? [];
    if (isValue || isWord) words.push(LITERAL + word);
    else words.push(value === undefined || types.get(option) === 'switch' ? word : `${option}=${LITERAL}${value}`);
  }
  return words;
}

const restored = (word: unknown): string => String(word).replace(LITERAL, '');

function optionValue(option: string, { type, choices }: Option, parsed: unknown): unknown {
  if (type === 'switch') return parsed === true;
  if (parsed === undefined) return type === 'list' ? [] : undefined;
  const values: unknown[] = [parsed].flat();
  if (values.length === 0 || values.includes('')) throw new SqError('usage', text.cli.valueMissing(option));
  if (type === 'list') return values.map(restored);
  if (values.length > 1) throw new SqError('usage', text.cli.optionRepeated(option));
  const value = restored(values[0]);
  if (choices && !choices.includes(value)) throw new SqError('usage', text.cli.badChoice(option, value, choices));
  if (type === 'number' && !/^\d{1,15}$/.test(value)) throw new SqError('usage', text.cli.notANumber(option, value));
  return type === 'number' ? Number(value) : value;
}
