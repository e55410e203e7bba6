// A traced picture is shared out in square tiles, numbered by rows.
import { View } from '../records';

export const TILE = 16;

function tilesAlong(pixels: i32): i32 {
  return (pixels + TILE - 1) / TILE;
}

export function tracingTiles(width: i32, height: i32): i32 {
  return tilesAlong(width) * tilesAlong(height);
}

export function tileLeft(view: View, index: i32): i32 {
  return (index % tilesAlong(view.width)) * TILE;
}

export function tileTop(view: View, index: i32): i32 {
  return (index / tilesAlong(view.width)) * TILE;
}
