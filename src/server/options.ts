import type { Language } from '../messages/text.ts';

export const DEFAULTS = { host: '127.0.0.1', port: 4747, maxUploadMegabytes: 50_000, rate: 500 };

export interface ServerOptions {
  host?: string;
  /** 0 takes any free port. Without one, the first free port from the default on. */
  port?: number;
  /** The addresses under which people reach the server, such as a proxy's. They make tokens required. */
  urls?: readonly string[];
  /** Ask for tokens on loopback too. */
  requireToken?: boolean;
  /** Refuse every change, whatever the token. */
  readOnly?: boolean;
  /** Paths of PEM files. */
  tls?: { cert: string; key: string };
  maxUploadMegabytes?: number;
  /** Requests a second, for each client. */
  rate?: number;
  language?: Language;
  /** Told of failures that are the server's and not a client's. */
  onNotice?: (message: string) => void;
}

export interface RunningServer {
  /** Where this machine reaches it. */
  url: string;
  isLoopback: boolean;
  requiresToken: boolean;
  /** Ends every connection. A publish that is under way is whole or absent. */
  close(): Promise<void>;
}
