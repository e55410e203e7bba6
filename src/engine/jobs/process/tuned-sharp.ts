// What `import 'sharp'` gives within the rendering process: see scripts/build-renderer.mjs. Loading it takes as long as
// starting Node, and a model without textures can be baked and drawn meanwhile.
import sharp from 'sharp';

// No image is decoded twice, and the pictures themselves are spread over the cores.
sharp.cache(false);
sharp.concurrency(1);
sharp.block({ operation: ['VipsForeignLoadSvg'] });

export default sharp;
