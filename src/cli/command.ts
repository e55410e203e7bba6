import type { Task } from '../repo/task.ts';
import type { Workspace } from '../repo/user/workspace.ts';

/** A `switch` takes no value, a `value` one, a `number` a whole one, and a `list` all the words up to the next option. */
export interface Option {
  type: 'switch' | 'value' | 'number' | 'list';
  /** The one-letter form. */
  short?: string;
  /** Other long forms. */
  aliases?: readonly string[];
  /** What help calls its value, such as `URI`. */
  placeholder?: string;
  choices?: readonly string[];
}

export type Options = Record<string, Option>;

type ValueOf<Spec extends Option> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice | undefined
  : { switch: boolean; value: string | undefined; number: number | undefined; list: string[] }[Spec['type']];

/** The options by their long names, and under `words` whatever else was typed. */
export type Arguments<Specs extends Options> = { [Name in keyof Specs]: ValueOf<Specs[Name]> } & { words: string[] };

export interface Help<Specs extends Options = Options> {
  /** One line, for the list of commands. */
  summary: string;
  /** What follows the command's name. */
  usage: string;
  details?: string;
  options: Record<keyof Specs, string>;
  examples: string[];
}

/** Pass it on as the `Task` of long operations: it shows their progress and carries Ctrl-C. */
export interface Session extends Required<Task> {
  workspace: Workspace;
  json: boolean;
  /** Asks a question. `undefined` if standard input ends without an answer. */
  confirm(question: string): Promise<boolean | undefined>;
}

export interface Output {
  /** Printed under `--json`. */
  json: unknown;
  /** Printed otherwise. Control characters are spelled out, so users' text cannot drive the terminal. */
  lines?: () => string[];
  /** In place of `lines`, for CSV and scripts: exact in a file or a pipe, and made safe as `lines` are on a terminal. */
  raw?: () => string;
  /** In place of `lines`: escape sequences that draw pictures. The command answers for any text among them. */
  pictures?: () => Promise<string>;
  /** Go to stderr either way. */
  warnings?: readonly string[];
  /** Exit with 1 after printing. */
  failed?: boolean;
}

/** A command parses, calls one function and says how to print the result. */
export interface Command<Specs extends Options = Options> {
  options: Specs;
  /** How many words it takes beside its options. Default 0. */
  words?: number;
  /** `-oak` is a word and not three options, as in a search. */
  dashedWords?: boolean;
  /** It refuses a bare name that several clones have. */
  deletes?: boolean;
  help(): Help<NoInfer<Specs>>;
  run(args: Arguments<NoInfer<Specs>>, session: Session): Output | Promise<Output>;
}

export function defineCommand<const Specs extends Options>(command: Command<Specs>): Command<Specs> {
  return command;
}

/** Gives a command by its own name. */
export type CommandLoader = (name: string) => Promise<Command>;
