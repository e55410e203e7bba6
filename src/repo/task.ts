export interface Progress {
  activity:
    | 'planning'
    | 'posters'
    | 'storing'
    | 'rendering'
    | 'copying'
    | 'verifying'
    | 'indexing'
    | 'packing'
    | 'unpacking';
  done: number;
  total: number;
  unit: 'bytes' | 'items';
}

/** What every long operation takes. */
export interface Task {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Something the user should know while the work goes on, such as whose lock it is waiting for. */
  onNotice?: (message: string) => void;
}

/** A function to call with each further number of bytes done. */
export function byteCounter(task: Task, activity: Progress['activity'], total: number): (bytes: number) => void {
  let done = 0;
  return (bytes) => {
    done = Math.min(total, done + bytes);
    task.onProgress?.({ activity, done, total, unit: 'bytes' });
  };
}

export function totalSize(files: readonly { size: number }[]): number {
  return files.reduce((sum, file) => sum + file.size, 0);
}
