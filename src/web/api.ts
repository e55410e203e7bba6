import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../server/schemas.ts';
import { Store, useStore } from './store.ts';
import { text } from './text.ts';

type Query = Record<string, string | number | boolean>;

/** `undefined` until the server has answered, and `null` if it wants a token. */
export const session = new Store<Session | null | undefined>(undefined);

/** Goes up whenever the library may have changed. Whatever is on the page is then fetched again. */
export const revision = new Store(0);
export const refresh = (): void => revision.set(revision.value + 1);

export const useCanWrite = (): boolean => useStore(session)?.scope === 'write';

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function apiUrl(path: string, query: Query = {}): string {
  const search = new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)])).toString();
  return `/api/v1${path}${search && `?${search}`}`;
}

export async function call<T>(
  method: string,
  url: string,
  { body, signal }: { body?: object; signal?: AbortSignal } = {},
): Promise<T> {
  const json = body && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  const response = await fetch(url, { method, signal, ...json }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  signal?.throwIfAborted();
  if (response?.ok && answer !== undefined) return answer;
  throw failureOf(answer);
}

/** An answer that is not the server's own comes from a proxy that could not reach it. */
export function failureOf(answer?: { error?: { code: string; message: string } } | null): ApiError {
  if (answer?.error?.code === 'unauthorized') session.set(null);
  return new ApiError(answer?.error?.code ?? 'unreachable', answer?.error?.message ?? text.unreachable);
}

export interface Loaded<T> {
  data?: T;
  error?: ApiError;
  /** The data is still that of an earlier URL. */
  isStale: boolean;
}

/** Fetches `url`, and again whenever the library changes. The last answer stays until the next is there. */
export function useApi<T>(url: string | undefined, delayMs = 0): Loaded<T> {
  const [state, setState] = useState<{ url?: string; data?: T; error?: ApiError }>({});
  const current = useStore(revision);
  useEffect(() => {
    if (url === undefined) return setState({});
    return later(delayMs, (signal) =>
      call<T>('GET', url, { signal }).then(
        (data) => setState({ url, data }),
        // What is on the page is still worth seeing while the server is away.
        (error) => {
          if (signal.aborted) return;
          setState((old) => (old.url === url && old.data && error.code === 'unreachable' ? old : { url, error }));
        },
      ),
    );
  }, [url, current]);
  return { data: state.data, error: state.error, isStale: state.url !== url };
}

/** Starts `work` after a pause. Returns the way to call it off. */
export function later(delayMs: number, work: (signal: AbortSignal) => unknown): () => void {
  const stop = new AbortController();
  const timer = setTimeout(() => work(stop.signal), delayMs);
  return () => {
    clearTimeout(timer);
    stop.abort();
  };
}
