// Draws one picture: shadow maps, then the visibility buffer, then its tiles.

import { drawKeyShadow } from '../light/key-shadow';
import { drawShadowMap } from '../light/shadow';
import { clearLayers } from '../raster/cutout';
import { drawScene } from '../raster/raster';
import { fillCells, Keep, NO_PRIMITIVE, paddedWidth, Target } from '../raster/target';
import { Frame, Light, Output, Pattern, RayType } from '../records';
import { forgetVertexLight } from '../shade/vertex-light';
import { add, scale, splat, vector } from '../simd';
import { at, isSet, reserve, scratch, strideOf, workspace } from '../workspace';
import { paintBackground } from './background-pass';
import { drawData } from './data-pass';
import { TILE_SIZE } from './fragments';
import { clearsTiles, drawTile } from './tile';
import { findUniformPixels, skipsUniformPixels } from './uniform-pixels';

const TARGET = reserve(strideOf<Target>());

/** Four samples within this pass's part of the pixel. */
function placeSamples(target: Target, frame: Frame, pass: i32): void {
  const size = <f32>1 / <f32>frame.supersampling;
  const x = <f32>(pass % frame.supersampling);
  const y = <f32>(pass / frame.supersampling);
  // Slightly off the eighths, where the edges of modelled things like to fall exactly.
  let across = vector(0.3751, 0.8751, 0.1251, 0.6251);
  let down = vector(0.1253, 0.3753, 0.6253, 0.8753);
  if (frame.pattern !== Pattern.rotated) {
    const isRegular = frame.pattern === Pattern.regular;
    across = isRegular ? vector(0.2501, 0.7501, 0.2501, 0.7501) : splat(0.5001);
    down = isRegular ? vector(0.2503, 0.2503, 0.7503, 0.7503) : splat(0.5003);
  }
  target.laneX = scale(add(across, splat(x)), size);
  target.laneY = scale(add(down, splat(y)), size);
  target.laneReach = scale(vector(x + 0.88, y + 0.88, -x - 0.12, -y - 0.12), size);
}

/** Fills the visibility buffer. */
function drawPass(target: Target, frame: Frame, pass: i32): void {
  placeSamples(target, frame, pass);
  target.scene = frame.scene;
  target.view = frame.view;
  target.keep = Keep.primitive;
  target.rayType = frame.output === Output.glow ? RayType.glow : RayType.camera;
  target.cellWidth = 1;
  target.solidOpacity = frame.output >= Output.position ? 0.5 : 0.996;
  target.columns = frame.view.width;
  target.pitch = paddedWidth(frame.view.width);
  target.depths = workspace.depths;
  target.extras = workspace.primitives;
  const cellCount = target.pitch * frame.view.height;
  const isClear = workspace.clearWidth === frame.view.width && workspace.clearHeight === frame.view.height;
  if (frame.view.minDepth > 0) fillCells(target.depths, cellCount, splat(frame.view.minDepth));
  else if (!isClear) memory.fill(target.depths, 0, (<usize>cellCount) << 4);
  if (!isClear) memory.fill(target.extras, <u8>NO_PRIMITIVE, (<usize>cellCount) << 4);
  workspace.clearWidth = clearsTiles(frame) ? frame.view.width : 0;
  workspace.clearHeight = frame.view.height;
  if (frame.scene.hasLayers) clearLayers(cellCount);
  drawScene(target, true);
}

export function drawFrameShadows(frame: Frame): void {
  if (isSet(frame.keyShadow)) drawKeyShadow(frame);
  for (let index = 0; index < frame.lightCount; index++) {
    const shadow = at<Light>(frame.lights, index).shadow;
    for (let face = 0; isSet(shadow) && face < shadow.viewCount; face++) drawShadowMap(frame.scene, shadow, face);
  }
}

function drawShaded(target: Target, frame: Frame): void {
  drawFrameShadows(frame);
  if (frame.vertexSteps) forgetVertexLight();
  for (let pass = 0; pass < frame.supersampling * frame.supersampling; pass++) {
    drawPass(target, frame, pass);
    for (let top = 0; top < frame.view.height; top += TILE_SIZE) {
      for (let left = 0; left < frame.view.width; left += TILE_SIZE) drawTile(frame, target, pass, left, top);
    }
    if (pass === 0 && skipsUniformPixels(frame)) findUniformPixels(frame);
  }
}

/** Draws one of an array of frames. */
export function drawFrame(frames: usize, index: i32): void {
  const frame = at<Frame>(frames, index);
  const target = changetype<Target>(scratch(TARGET));
  if (frame.output < Output.background) drawShaded(target, frame);
  else if (frame.output === Output.background) paintBackground(frame);
  else {
    drawPass(target, frame, 0);
    drawData(frame);
  }
}
