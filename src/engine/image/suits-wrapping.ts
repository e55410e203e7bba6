const isPowerOfTwo = (side: number): boolean => Number.isInteger(Math.log2(side));

/** Textures are square, or have sides that are powers of two. Anything else is a picture, such as concept art or a photograph. */
export const suitsWrapping = ({ width, height }: { width: number; height: number }): boolean =>
  width === height || (isPowerOfTwo(width) && isPowerOfTwo(height));
