import { cli } from './cli.ts';
import { commands } from './commands.ts';
import { compound } from './compound.ts';
import { images } from './images.ts';
import { looks } from './looks.ts';
import { models } from './models.ts';
import { render } from './render.ts';
import { search } from './search.ts';
import { squirrel } from './squirrel.ts';
import { storage } from './storage.ts';
import { usd } from './usd.ts';

export const english = { cli, commands, compound, images, looks, models, render, search, squirrel, storage, usd };
