import { annotations } from './annotations.ts';
import { housekeeping } from './housekeeping.ts';
import { repositories } from './repositories.ts';

export const squirrel = { ...repositories, ...annotations, ...housekeeping };
