import type { squirrel as english } from '../en/squirrel.ts';
import { annotations } from './annotations.ts';
import { housekeeping } from './housekeeping.ts';
import { repositories } from './repositories.ts';

export const squirrel: typeof english = { ...repositories, ...annotations, ...housekeeping };
