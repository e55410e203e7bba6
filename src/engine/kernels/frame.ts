// Draws one picture: shadow maps, then the visibility buffer, then its tiles.
import { clearLayers } from './cutout';
import { TILE_SIZE } from './fragments';
import { drawScene } from './raster';
import { Frame, Light } from './records';
import { drawShadowMaps, forgetKeyShadow } from './shadow';
import { add, scale, splat, vector } from './simd';
import { FARTHEST, Keep, NO_PRIMITIVE, Target } from './target';
import { drawTile } from './tile';
import { at, isSet, reserve, scratch, strideOf, workspace } from './workspace';

const TARGET = reserve(strideOf<Target>());

/** Four samples on a rotated grid, within this pass's part of the pixel. */
function startPass(target: Target, frame: Frame, pass: i32): void {
  const size = <f32>1 / <f32>frame.supersampling;
  const x = <f32>(pass % frame.supersampling);
  const y = <f32>(pass / frame.supersampling);
  // Slightly off the eighths, where the edges of modelled things like to fall exactly.
  target.laneX = scale(add(vector(0.3751, 0.8751, 0.1251, 0.6251), splat(x)), size);
  target.laneY = scale(add(vector(0.1253, 0.3753, 0.6253, 0.8753), splat(y)), size);
  target.laneReach = scale(vector(x + 0.88, y + 0.88, -x - 0.12, -y - 0.12), size);
  target.scene = frame.scene;
  target.view = frame.view;
  target.keep = Keep.primitive;
  target.cellWidth = 1;
  target.solidOpacity = 0.996;
  target.columns = frame.view.width;
  target.depths = workspace.depths;
  target.extras = workspace.primitives;
  const pixelCount = frame.view.width * frame.view.height;
  memory.fill(target.depths, <u8>FARTHEST, (<usize>pixelCount) << 4);
  memory.fill(target.extras, <u8>NO_PRIMITIVE, (<usize>pixelCount) << 4);
  if (frame.scene.hasLayers) clearLayers(pixelCount);
}

export function drawFrame(frame: Frame): void {
  const target = changetype<Target>(scratch(TARGET));
  forgetKeyShadow();
  if (isSet(frame.keyShadow)) drawShadowMaps(frame.scene, frame.keyShadow);
  for (let index = 0; index < frame.lightCount; index++) {
    const shadow = at<Light>(frame.lights, index).shadow;
    if (isSet(shadow)) drawShadowMaps(frame.scene, shadow);
  }
  for (let pass = 0; pass < frame.supersampling * frame.supersampling; pass++) {
    startPass(target, frame, pass);
    drawScene(target, true);
    for (let top = 0; top < frame.view.height; top += TILE_SIZE) {
      for (let left = 0; left < frame.view.width; left += TILE_SIZE) drawTile(frame, target, pass, left, top);
    }
  }
}
