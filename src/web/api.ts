import { useEffect, useRef, useState } from 'preact/hooks';
import { includesRole, type Role, roleOf } from '../server/roles.ts';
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

export const useMayDownload = (): boolean => useStore(session)?.link?.downloads !== false;

/** Whether the visitor has come by a link. */
export const useIsGuest = (): boolean => useStore(session)?.link !== undefined;

/** Whether the token reaches only some repositories or categories. */
export const useIsLimited = (): boolean => useStore(session)?.only !== undefined;

export function useHasRole(needed: Role): boolean {
  const caller = useStore(session);
  return caller ? includesRole(roleOf(caller), needed) : false;
}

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

/** Fetches `url`, and again whenever the library changes. The last answer stays until the next is there. */
export function useApi<T>(url: string | undefined, pace: Pace = {}): { data?: T; error?: ApiError } {
  const [state, setState] = useState<{ url?: string; data?: T; error?: ApiError }>({});
  useLoader(url, pace, async (signal) => {
    try {
      setState({ url, data: url === undefined ? undefined : await call<T>('GET', url, { signal }) });
    } catch (failure) {
      const error = failure as ApiError;
      // What is on the page is still worth seeing while the server is away.
      if (!signal.aborted)
        setState((old) => (old.url === url && old.data && error.code === 'unreachable' ? old : { url, error }));
    }
  });
  return state;
}

interface Pace {
  /** How long `key` must stay the same before anything is loaded. */
  pauseMs?: number;
  /** Changes to the library are not worth loading it again. */
  once?: boolean;
}

/**
 * Runs `load` for each new `key`, calling off the one before, and again when the library changes. A change never calls
 * off a load, or on a busy library a slow one would never end.
 */
export function useLoader(key: string | undefined, pace: Pace, load: (signal: AbortSignal) => Promise<unknown>): void {
  const latest = useRef(load);
  latest.current = load;
  useEffect(() => {
    const stop = new AbortController();
    let loaded: number | undefined;
    let isBusy = false;
    const catchUp = async (): Promise<void> => {
      if (isBusy) return;
      isBusy = true;
      while (!stop.signal.aborted && (pace.once ? loaded === undefined : loaded !== revision.value)) {
        loaded = revision.value;
        await latest.current(stop.signal);
      }
      isBusy = false;
    };
    const timer = setTimeout(() => stop.signal.addEventListener('abort', revision.watch(catchUp)), pace.pauseMs);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [key]);
}
