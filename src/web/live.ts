import { apiUrl, refresh } from './api.ts';
import { Store } from './store.ts';

const RETRY_MS = 2_000;

export const isConnected = new Store(true);

/**
 * Refreshes the page whenever the library changes, and returns the way to stop. A hidden tab lets go of its
 * connection, because a browser allows only six to one server.
 */
export function listenForChanges(): () => void {
  let events: EventSource | undefined;
  let retry: number | undefined;
  const disconnect = (): void => {
    clearTimeout(retry);
    events?.close();
  };
  const connect = (): void => {
    disconnect();
    if (document.hidden) return;
    events = new EventSource(apiUrl('/events'));
    events.addEventListener('change', refresh);
    events.addEventListener('ready', () => {
      isConnected.set(true);
      refresh();
    });
    events.addEventListener('error', () => {
      // The browser gives up when it is refused. Only a request can tell whether that was for the token.
      if (events?.readyState === EventSource.CLOSED) refresh();
      disconnect();
      isConnected.set(false);
      retry = setTimeout(connect, RETRY_MS);
    });
  };
  connect();
  document.addEventListener('visibilitychange', connect);
  return () => {
    disconnect();
    document.removeEventListener('visibilitychange', connect);
  };
}
