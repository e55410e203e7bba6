// Keeps other web pages from using the server through the visitor's browser.
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { hostname } from 'node:os';
import { SqError } from '../messages/error.ts';
import { text } from '../messages/text.ts';
import { Refusal } from './failures.ts';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(host: string): boolean {
  return host === 'localhost' || (isIP(host) !== 0 && LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4'));
}

export class Origins {
  readonly #names: Set<string>;
  readonly #declared: Set<string>;

  /** `host` is what the server listens on, and `urls` are its other addresses. */
  constructor(host: string, urls: readonly string[]) {
    const declared = urls.map(parseAddress);
    const machine = isLoopback(host) ? [] : [host, hostname(), `${hostname()}.local`];
    const names = ['localhost', ...machine, ...declared.map((url) => url.hostname)];
    this.#names = new Set(names.map((name) => name.toLowerCase()));
    this.#declared = new Set(declared.map((url) => url.origin));
  }

  /** Anybody can point a name of theirs at this machine (DNS rebinding). Nobody can do so with a numeric address. */
  checkHost({ host = '' }: IncomingHttpHeaders): void {
    const [, bracketed, plain = ''] = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/.exec(host.toLowerCase()) ?? [];
    const name = bracketed ?? plain;
    if (!isIP(name) && !this.#names.has(name)) throw new Refusal('forbidden', text.server.hostUnknown(host));
  }

  /** Another page may link to the server, and do nothing else. */
  checkOrigin(method: string, protocol: string, headers: IncomingHttpHeaders): void {
    const { origin, host = '' } = headers;
    const isOwn =
      origin === undefined || origin === `${protocol}://${host.toLowerCase()}` || this.#declared.has(origin);
    // Browsers send no Origin for a picture or a script, but they do say who wants it.
    const isForeign = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']));
    const isLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
    if (!isOwn || (isForeign && !isLink)) throw new Refusal('forbidden', text.server.originUnknown);
  }
}

function parseAddress(address: string): URL {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url;
  throw new SqError('usage', text.server.badUrl(address));
}
