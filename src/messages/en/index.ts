import { cli } from './cli.ts';
import { commands } from './commands.ts';
import { compound } from './compound.ts';
import { effects } from './effects.ts';
import { farm } from './farm.ts';
import { filters } from './filters.ts';
import { hair } from './hair.ts';
import { images } from './images.ts';
import { integrations } from './integrations.ts';
import { looks } from './looks.ts';
import { models } from './models.ts';
import { motion } from './motion.ts';
import { render } from './render.ts';
import { scenes } from './scenes.ts';
import { search } from './search.ts';
import { server } from './server.ts';
import { squirrel } from './squirrel.ts';
import { storage } from './storage.ts';
import { sync } from './sync.ts';
import { textures } from './textures.ts';
import { usd } from './usd.ts';

export const english = {
  cli,
  commands,
  compound,
  effects,
  farm,
  filters,
  hair,
  images,
  integrations,
  looks,
  models,
  motion,
  render,
  scenes,
  search,
  server,
  squirrel,
  storage,
  sync,
  textures,
  usd,
};
