// The library. The command line calls these same functions.
export type { PreviewChoices } from './checkin/preview-settings.ts';
export type { PreviewOutcome } from './checkin/previews.ts';
export { type Published, type PublishOptions, publish } from './checkin/publish.ts';
export { type ErrorCode, SqError } from './messages/error.ts';
export type { Progress, Task } from './repo/task.ts';
export { openWorkspace, type Workspace, type WorkspaceOptions } from './repo/workspace.ts';
