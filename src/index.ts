// The library. Everything exported here is a promise to its users; docs/reference/library.md describes it.
export { openWorkspace } from './api/open-workspace.ts';
export type * from './api/options.ts';
export type * from './api/results.ts';
export type * from './api/tidying-types.ts';
export type { Workspace } from './api/workspace.ts';
export { RuleError, type RuleFailure } from './checkin/rules/rule-error.ts';
export { type ErrorCode, SqError } from './messages/error.ts';
export type { Progress, Task } from './repo/task.ts';
