import type { VNode } from 'preact';
import type { LogEntry } from '../../server/schemas.ts';
import { apiUrl, useApi } from '../api.ts';
import { useShortList } from '../parts/short-list.tsx';
import { formatTime, text } from '../text.ts';

const SHOWN = 100;

export function Log({ uri }: { uri: string }): VNode {
  const { data, error } = useApi<LogEntry[]>(apiUrl('/asset/log', { uri }));
  const [shown, more] = useShortList(data?.toReversed() ?? [], SHOWN);
  return (
    <section class="log">
      {error && <p class="problem">{error.message}</p>}
      {data?.length === 0 && <p class="hint">{text.emptyLog}</p>}
      {shown.map((entry, index) => (
        <article key={index}>
          <p>{entry.text}</p>
          <p class="byline">
            <span>{entry.user}</span>
            <time>{formatTime(entry.time)}</time>
          </p>
        </article>
      ))}
      {more}
    </section>
  );
}
