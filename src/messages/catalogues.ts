export { german } from './de/index.ts';
export { english } from './en/index.ts';
