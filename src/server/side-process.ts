import { type ChildProcess, fork } from 'node:child_process';
import { builtFile } from '../fileio/built-file.ts';
import { type ErrorCode, SqError } from '../messages/error.ts';
import { language } from '../messages/text.ts';
import type { Workspace } from '../repo/user/workspace.ts';
import type { Operations } from './side/operations.ts';

export interface SideRequest {
  id: number;
  name: keyof Operations;
  args: unknown[];
}

export interface SideAnswer {
  id: number;
  result?: unknown;
  /** With no code, it is a bug. */
  failure?: { code?: ErrorCode; message: string };
}

type ArgumentsOf<Name extends keyof Operations> =
  Parameters<Operations[Name]> extends [Workspace, ...infer Rest] ? Rest : never;

/**
 * A process for work that keeps a thread busy: searching, rebuilding a cache, publishing. The server goes on answering
 * meanwhile. It starts at the first call, and again if it has died.
 */
export class SideProcess implements Disposable {
  #child?: ChildProcess;
  #calls = 0;
  readonly #waiting = new Map<number, (answer: Omit<SideAnswer, 'id'>) => void>();

  constructor(private readonly workspace: Workspace) {}

  call<Name extends keyof Operations>(
    name: Name,
    ...args: ArgumentsOf<Name>
  ): Promise<Awaited<ReturnType<Operations[Name]>>> {
    this.#child ??= this.#start();
    const id = ++this.#calls;
    this.#child.send({ id, name, args } satisfies SideRequest);
    return new Promise((done, fail) => {
      this.#waiting.set(id, ({ result, failure }) => {
        this.#waiting.delete(id);
        if (!failure) done(result as Awaited<ReturnType<Operations[Name]>>);
        else fail(failure.code ? new SqError(failure.code, failure.message) : new Error(failure.message));
      });
    });
  }

  /** The process stops its work and ends when it loses its connection. */
  [Symbol.dispose](): void {
    if (this.#child?.connected) this.#child.disconnect();
  }

  #start(): ChildProcess {
    const child = fork(builtFile('server-side.js'), [language], { serialization: 'advanced', execArgv: [] });
    const lose = (cause: unknown): void => {
      if (this.#child !== child) return;
      this.#child = undefined;
      for (const settle of this.#waiting.values()) settle({ failure: { message: `The side process ended: ${cause}` } });
    };
    child.on('message', (answer: SideAnswer) => this.#waiting.get(answer.id)?.(answer));
    child.on('error', lose).on('exit', (status, signal) => lose(signal ?? status));
    child.send(this.workspace);
    return child;
  }
}
