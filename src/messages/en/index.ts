import { access } from './access.ts';
import { animation } from './animation.ts';
import { annotations } from './annotations.ts';
import { automation } from './automation.ts';
import { blendFile } from './blend-file.ts';
import { blendPreview } from './blend-preview.ts';
import { checkout } from './checkout.ts';
import { cli } from './cli.ts';
import { clones } from './clones.ts';
import { commands } from './commands.ts';
import { farm } from './farm.ts';
import { filters } from './filters.ts';
import { hair } from './hair.ts';
import { history } from './history.ts';
import { housekeeping } from './housekeeping.ts';
import { ies } from './ies.ts';
import { images } from './images.ts';
import { ingest } from './ingest.ts';
import { integrations } from './integrations.ts';
import { looks } from './looks.ts';
import { materials } from './materials.ts';
import { models } from './models.ts';
import { moreFormats } from './more-formats.ts';
import { motion } from './motion.ts';
import { output } from './output.ts';
import { packing } from './packing.ts';
import { posters } from './posters.ts';
import { previews } from './previews.ts';
import { references } from './references.ts';
import { render } from './render.ts';
import { repositories } from './repositories.ts';
import { review } from './review.ts';
import { search } from './search.ts';
import { server } from './server.ts';
import { storage } from './storage.ts';
import { sync } from './sync.ts';
import { tidying } from './tidying.ts';
import { usd } from './usd.ts';
import { viewing } from './viewing.ts';

export const english = {
  animation,
  annotations,
  automation,
  blendFile,
  blendPreview,
  checkout,
  cli,
  clones,
  commands,
  farm,
  filters,
  hair,
  history,
  housekeeping,
  ies,
  images,
  ingest,
  integrations,
  looks,
  materials,
  models,
  moreFormats,
  motion,
  output,
  packing,
  posters,
  previews,
  references,
  render,
  repositories,
  search,
  server,
  access,
  review,
  storage,
  sync,
  tidying,
  usd,
  viewing,
};
