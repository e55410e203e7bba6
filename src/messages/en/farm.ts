import { counted, quoted } from '../wording.ts';

export const farm = {
  states: { waiting: 'waiting', running: 'running', done: 'done', failed: 'failed', cancelled: 'cancelled' },
  describe: ({ uri, version, frames }: { uri: string; version: number; frames?: number[] }) =>
    `${uri}@${version}, ${frames ? (frames.length > 1 ? `frames ${frames[0]} to ${frames.at(-1)}` : `frame ${frames[0]}`) : 'previews'}`,
  previewLabel: 'previews',
  queued: (job: string) => `queued as job ${job}; see sq jobs`,
  queuedLocally: (cause: string) => `${cause} This machine renders the previews instead; see sq jobs --local.`,
  badQueue: 'SQ_QUEUE must be local, or a URL such as redis://host:6379.',
  badDatabase: 'After the host, SQ_QUEUE takes only the number of a database, as in redis://host:6379/2.',
  noDatabase: (database: number, said: string) => `Redis refuses database ${database}: ${said}`,
  unreachable: (location: string, cause: string) => `The queue at ${location} cannot be used (${cause}).`,
  connectionLost: (location: string) => `Lost the connection to ${location}. Trying again every second.`,
  connectionBack: (location: string) => `Connected to ${location} again.`,
  workersDied: 'Every worker that took this job died. It may need more memory than they have.',
  badJob: 'This sq does not understand the job. Use the same release on every host.',
  assetUnseen: (uri: string) =>
    `${uri} is in no repository that this worker knows. Register its repository there with sq add-repo.`,
  versionGone: (uri: string, version: number) =>
    `Version ${version} of ${uri} has been deleted, or the worker has a clone that lacks it.`,
  needsVersion: (path: string) =>
    `${quoted(path)} is a file or folder here, and workers see only what is published. Publish it, and render it as NAME@latest or by its full URI, or leave out --farm.`,
  waitingForWorkers: (count: number, location: string) =>
    `Waiting for workers to do ${counted(count, 'job', 'jobs')} from ${location}`,
  partStopped: (id: string, cause: string) =>
    `Job ${id} was not done: ${cause}\nRun the command again to render the frames that are missing.`,
  batchUnseen: (folder: string) =>
    `${folder} is not there. Either the render is over, or this worker has a clone and not the shared repository.`,
  partUnseen: (folder: string) =>
    `The frames that a worker rendered into ${folder} cannot be seen from here. Run the command again.`,
  jobUnknown: (id: string, location: string) => `There is no job ${id} in ${location}.`,
  jobLost: (location: string) =>
    `The queue at ${location} has lost this job, as Redis does when it restarts without --appendonly yes. Queue it again; for previews, run sq preview --missing.`,
  cannot: {
    cancel: (id: string, state: string) =>
      `Only a waiting or running job can be cancelled, and job ${id} is neither (${state}).`,
    retry: (id: string, state: string) =>
      `Only a failed or cancelled job can be retried, and job ${id} is neither (${state}).`,
  },
  worker: {
    help: {
      summary: 'Render queued previews and frames',
      usage: '[--drain]',
      details: `Takes jobs from SQ_QUEUE, such as redis://host:6379, or else from this machine's own queue.
Register the shared repository first, wherever this host has mounted it. Ctrl-C gives the job in hand back.`,
      options: {
        drain: 'End when no job is left',
        lease: 'With Redis: how long this worker may be silent before another takes its job; default 30',
      },
      examples: ['sq worker', 'sq worker --drain'],
    },
    started: (location: string) => `Taking jobs from ${location}`,
    jobDone: (id: string, what: string) => `Job ${id} is done: ${what}`,
    jobFailed: (id: string, cause: string) => `Job ${id} failed: ${cause}`,
    ended: (done: number, failed: number) => `${counted(done, 'job', 'jobs')} done, ${failed} failed`,
  },
  jobs: {
    help: {
      summary: 'Show, retry, cancel or wait for queued renders',
      usage: '[list | retry | cancel | wait] [JOB...]',
      details: 'Without numbers, retry takes every job that failed, and wait every job that is still to be done.',
      options: {
        all: 'List older jobs too, or cancel every job',
        local: "This machine's own queue, whatever SQ_QUEUE says",
      },
      examples: ['sq jobs', 'sq jobs retry', 'sq jobs cancel 12 13', 'sq jobs wait'],
    },
    whichAction: 'Say list, retry, cancel or wait, and then the numbers of jobs.',
    cancelWhich: 'Give the numbers of the jobs to cancel, or --all.',
    none: {
      list: 'No jobs.',
      retry: 'No job has failed.',
      cancel: 'No job is waiting or running.',
      wait: 'No job is waiting or running.',
    },
    more: (count: number) => `${counted(count, 'older job is', 'older jobs are')} done; --all lists them.`,
  },
};
