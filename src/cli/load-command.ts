import type { Command } from './command.ts';

/** The bundler sees the pattern, and includes every file that fits it. */
export async function loadCommand(name: string): Promise<Command> {
  return ((await import(`./commands/${name}.ts`)) as { default: Command }).default;
}
