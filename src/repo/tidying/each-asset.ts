import { SqError } from '../../messages/error.ts';
import { explain } from '../explain.ts';
import type { Task } from '../task.ts';

export interface Failure {
  uri: string;
  code: SqError['code'];
  message: string;
}

/** What became of several assets. One that is refused does not stop the others. */
export interface Outcomes<Result> {
  done: Result[];
  failures: Failure[];
}

export async function forEachAsset<Item extends { uri: string }, Result>(
  items: readonly Item[],
  task: Task,
  change: (item: Item) => Result | Promise<Result>,
): Promise<Outcomes<Result>> {
  const outcomes: Outcomes<Result> = { done: [], failures: [] };
  for (const item of items) {
    task.signal?.throwIfAborted();
    try {
      outcomes.done.push(await change(item));
    } catch (thrown) {
      task.signal?.throwIfAborted();
      const error = explain(thrown);
      if (!(error instanceof SqError)) throw error;
      outcomes.failures.push({ uri: item.uri, code: error.code, message: error.message });
    }
  }
  return outcomes;
}
