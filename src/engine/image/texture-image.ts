/** Decoded RGBA pixels, top row first, straight alpha, every value finite. */
export interface TextureImage {
  width: number;
  height: number;
  pixels: Uint8Array | Float32Array;
  /** How red, green and blue are encoded. Float pixels and alpha are always linear. */
  colorSpace: 'srgb' | 'linear';
}

/** `color` maps are sRGB unless they hold floats; `data` maps (normals, roughness, masks) are taken as they are. */
export type TextureRole = 'color' | 'data';
