import { text } from '../../messages/text.ts';
import type { Problem } from '../../repo/integrity/verify.ts';
import { columns, styled } from './terminal.ts';

export function problemLines(problems: readonly Problem[], colour: 'red' | 'green'): string[] {
  const { problems: kinds, inVersions } = text.commands.verify;
  return columns(
    problems.map(({ kind, uri, path, versions }) => [styled(colour, kinds[kind]), uri, path, inVersions(versions)]),
  );
}
