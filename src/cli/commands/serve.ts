import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { builtFile } from '../../fileio/built-file.ts';
import { SqError } from '../../messages/error.ts';
import { language, text } from '../../messages/text.ts';
import type { RunningServer, ServerOptions } from '../../server/options.ts';
import { isExpired, listTokens } from '../../server/tokens.ts';
import { defineCommand, type Session } from '../command.ts';
import { printJson, printLines, printResult, styled } from '../output/terminal.ts';
import { inRange } from '../shared/in-range.ts';
import { required } from '../shared/options.ts';

const HIGHEST_PORT = 65_535;

export default defineCommand({
  options: {
    port: { type: 'number', short: 'p', placeholder: 'N' },
    host: { type: 'value', placeholder: 'ADDRESS' },
    open: { type: 'switch' },
    url: { type: 'list', placeholder: 'URL' },
    'require-token': { type: 'switch' },
    'read-only': { type: 'switch' },
    cert: { type: 'value', placeholder: 'FILE' },
    key: { type: 'value', placeholder: 'FILE' },
    'max-upload': { type: 'number', placeholder: 'MB' },
    rate: { type: 'number', placeholder: 'N' },
  },
  help: () => text.server.serve.help,
  async run(args, session) {
    const pemFile = (path: string | undefined, flag: string): string => resolve(required(path, flag));
    const hasTls = args.cert !== undefined || args.key !== undefined;
    const server = await start(session, {
      host: args.host || undefined,
      port: inRange('--port', args.port, 0, HIGHEST_PORT),
      urls: args.url,
      requireToken: args['require-token'],
      readOnly: args['read-only'],
      tls: hasTls ? { cert: pemFile(args.cert, '--cert'), key: pemFile(args.key, '--key') } : undefined,
      maxUploadMegabytes: inRange('--max-upload', args['max-upload'], 1, 1e9),
      rate: inRange('--rate', args.rate, 1, 1e9),
      language,
      onNotice: (message) => printLines(process.stderr, message.split('\n')),
    });
    announce(server, session, hasTls || args.url.some((url) => url.startsWith('https:')));
    if (args.open) openBrowser(server.url, session);
    if (!session.signal.aborted) await once(session.signal, 'abort');
    await server.close();
    // Being stopped is how a server ends well, and its output came at the start.
    process.exit(0);
  },
});

async function start({ workspace }: Session, options: ServerOptions): Promise<RunningServer> {
  const { serve } = (await import(builtFile('server.js'))) as typeof import('../../server/server.entry.ts');
  const started = await serve(workspace, options);
  if (started instanceof Error) throw new SqError(started.code, started.message, { cause: started });
  return started;
}

function announce({ url, isLoopback, requiresToken }: RunningServer, session: Session, isEncrypted: boolean): void {
  const words = text.server.serve;
  if (session.json) printJson({ url, requiresToken });
  else printResult([words.serving(styled('bold', url))]);
  if (requiresToken && listTokens(session.workspace).every(isExpired)) session.onNotice(words.noTokens);
  if (!isLoopback && !isEncrypted) session.onNotice(words.unencrypted);
}

function openBrowser(url: string, session: Session): void {
  const usual = { darwin: 'open', win32: 'explorer.exe' }[process.platform as string] ?? 'xdg-open';
  spawn(process.env.BROWSER || usual, [url], { stdio: 'ignore', detached: true })
    .on('error', () => session.onNotice(text.server.serve.noBrowser(url)))
    .unref();
}
