// Every thread has its own instance of the kernels, and so its own globals, over the one shared memory.
import { Workspace } from './records';

export let workspace: Workspace = changetype<Workspace>(0);

/** Points shaded together by one run of a program. */
export const BATCH_SIZE = 64;

let reservedBytes: usize = 0;

export function useWorkspace(own: Workspace): void {
  workspace = own;
}

/** Sets scratch memory aside when a module starts. Pass the result to `scratch`. */
export function reserve(bytes: usize): usize {
  reservedBytes += (bytes + 15) & ~15;
  return reservedBytes - ((bytes + 15) & ~15);
}

export function scratchBytes(): usize {
  return reservedBytes;
}
export function scratch(reserved: usize): usize {
  return workspace.scratch + reserved;
}
export function strideOf<T>(): usize {
  return (offsetof<T>() + 15) & ~15;
}

/** An element of an array of records. */
export function at<T>(array: usize, index: i32): T {
  return changetype<T>(array + <usize>index * strideOf<T>());
}
export function isSet<T>(record: T): bool {
  return changetype<usize>(record) !== 0;
}
export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}
export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}
export function floatAt(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}
export function setFloat(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}
export function vectorAt(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}
export function setVector(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}

/** From an array with three floats to an element; the fourth lane is meaningless. */
export function tripleAt(array: usize, index: i32): v128 {
  return v128.load(array + <usize>index * 12);
}
export function pairAt(array: usize, index: i32): v128 {
  return v128.load64_zero(array + ((<usize>index) << 3));
}

/** JavaScript fills shared memory one element at a time. */
export function clearBytes(start: usize, count: usize): void {
  memory.fill(start, 0, count);
}
