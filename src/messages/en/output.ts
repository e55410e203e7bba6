import { counted, quoted } from '../wording.ts';

export const output = {
  renderHelp: {
    summary: 'Render a file or an asset to images or a movie',
    usage: 'FILE|URI -o OUT',
    details: `The extension of OUT chooses the format: png, jpg, tif, webp, exr, or with ffmpeg mp4 and mov. pfxhair writes strands.
Frame numbers go before the extension, or in place of ####. What is left out here comes from the scene file.`,
    options: {
      output: 'The file to write',
      uri: 'The asset, which may also be given as a word',
      file: "Which of a folder's or an asset's files to show",
      size: "In pixels; the width alone keeps the scene's proportions",
      frames: '1-48, 1-48x2 or 1,5,9; for a turntable or a movie, also how many',
      turntable: 'One whole turn in the course of the frames; default 24',
      camera: "The name or number of one of the file's cameras",
      region: 'Only this part, in pixels from the top left',
      mode: 'quick, raycast, raytrace, wire, hidden-line or sketch',
      quality: 'Default standard; final is the path tracer',
      samples: 'The most paths for a pixel; implies --quality final',
      bounces: 'The most bounces of a path; implies --quality final',
      noise: 'A pixel is done below this noise; 0 takes every sample and smooths nothing',
      aov: 'Passes such as normal,depth,objectId, each to OUT_PASS',
      matte: 'Also write the coverage, to OUT_matte',
      depth: 'Also write true distances, to OUT_depth.exr',
      stereo: 'Write OUT_left and OUT_right',
      background: 'studio, white, black or #rrggbb, in place of transparency',
      up: "x, y, z, -x, -y or -z; default: the model's own",
      bits: 'For each channel: 8 or 16, and for EXR 16 or 32',
      padding: 'The least digits in a frame number; default 1',
      fps: 'Frames a second, in a movie; default 24',
      'time-limit': 'Give up after this long; default: never',
      farm: 'Split the frames among the workers of the queue; see sq worker',
    },
    examples: [
      'sq render marble.shader.json -o marble.png --size 1024',
      'sq render crate@previs -o crate.mp4 --turntable --frames 96',
      'sq render shot.scene.json -o frames/shot.####.exr --frames 1-48 --quality final --aov normal,objectId',
    ],
  },
  newHelp: {
    summary: 'Write a shader, texture, light, environment or scene file to start from',
    usage: 'shader|texture|light|environment|scene [NAME]',
    details: 'It writes NAME.shader.json and so on, and never replaces a file.',
    options: {
      output: 'The file or name, which may also be given as a word',
      schema: 'Write nothing, and print the JSON Schema of that sort of file',
    },
    examples: ['sq new shader marble', 'sq new scene shots/opening', 'sq new light --schema'],
  },
  rendered: (frames: number, width: number, height: number): string =>
    `Rendered ${counted(frames, 'frame', 'frames')} of ${width}x${height}`,
  written: (path: string): string => `Wrote ${path}`,
  seeIt: (command: string): string => `To see it: ${command}`,
  alreadyThere: (path: string): string => `${path} is already there, and was left as it is. Choose another name.`,
  otherSort: (name: string, sort: string): string =>
    `The name of a ${sort} file ends in .${sort}.json, and ${quoted(name)} is that of another sort.`,

  badSize: (written: string, side: number, square: number): string =>
    `${quoted(written)} is no size. Write it like 1920x1080 or 512, with no side above ${side} and no more pixels than ${square}x${square}.`,
  badFrames: (written: string, most: number): string =>
    `${quoted(written)} is no list of frames. Write it like 1-48, 1-48x2 or 1,5,9, with at most ${most}.`,
  badRegion: (written: string): string =>
    `${quoted(written)} is no region. Write X,Y,WIDTH,HEIGHT in pixels from the top left.`,
  regionOutside: (width: number, height: number): string =>
    `The region reaches past the picture, which is ${width}x${height}.`,
  noSuch: (option: string, written: string, meant: string | undefined, names: readonly string[]): string =>
    `${option} has no ${quoted(written)}. ${meant === undefined ? `Choose from: ${names.join(', ')}.` : `Did you mean ${quoted(meant)}?`}`,
  outOfRange: (option: string, low: number, high: number): string => `${option} takes a number from ${low} to ${high}.`,
  noTime: 'The time limit must be at least a second.',
  tookTooLong: (seconds: number): string =>
    `Rendering was stopped at its time limit of ${seconds} s. The frames that were finished have been kept.`,
  noCameras: 'The file has no cameras. Leave --camera out.',
  noSuchFrame: (frame: number): string => `Frame ${frame} is not among the frames of this render.`,
  needsFinal: (option: string): string => `${option} is a setting of --quality final.`,
  finalHasNoMode: (mode: string): string =>
    `--quality final is the path tracer, which has no mode ${mode}. Leave one of the two out.`,
  flatPicture: (option: string): string => `This is shown as a flat picture, so ${option} does not apply.`,
  upNeedsModel: '--up is for model files. In a scene file, give the model an "up".',
  sketchNeedsPlane:
    'The mode sketch paints a camera\'s image plane onto the scene, and there is none. Give the camera "imagePlanes".',
  unknownOutput: (path: string): string =>
    `sq cannot write ${path}. End the name in .png, .jpg, .tif, .webp, .exr, .mp4 or .mov.`,
  notForMovies: (option: string): string => `${option} does not apply to a movie.`,
  movieInParts: (path: string): string =>
    `${path} holds all the frames, so it cannot be rendered in parts. Render numbered images.`,
  nothingToRender: (path: string): string =>
    `sq cannot render ${path}. It renders models, materials, images, lights and look files.`,
  nothingToWrite: 'The camera has "image": false, and no matte, depth or pass is asked for.',
  nothingMoves: 'Nothing has keyframes, so all frames show the same. For a turn, add --turntable.',
  onlyFirstFrame:
    'This is frame 1 of a simulation, when little may have happened yet. For a later one, add --frames 24.',
  notNamedAsLook: (path: string, sorts: readonly string[]): string =>
    `${path} is shown as text. To render it as a look, end its name in one of ${sorts.map((sort) => `.${sort}.json`).join(', ')}.`,
  outputInAsset: (path: string, uri: string): string =>
    `${path} lies inside the asset ${uri}. Write it elsewhere, and publish it if it belongs there.`,
  outputIsInput: (path: string): string => `${path} is one of the files that are being rendered. Choose another name.`,
  outputNotAFile: (path: string): string => `${path} is there and is not a file. Choose another name.`,

  /** The comments in the files that `sq new` writes. */
  starter: {
    values:
      'Any value may have keyframes: { "keys": [[1, 0], [48, 1]] }. Colours and most numbers also take a texture,\na file beside this one, or an asset such as "library:/texture#wood@previs".',
    models: 'Or lambert, phong, blinn, lightsource and layered, which have other parameters.',
    solid: 'A solid texture runs through the object, and needs no UVs.',
    roughness: '0 is polished, and 1 matte.',
    bump: 'Tilts the normals. "displacement" moves the vertices instead.',
    textureTypes: 'Or ramp, cloth, fractal, water, file, sMarble, sWood, granite, sky and more.',
    nested: 'A colour may be a texture itself.',
    lightTypes: 'Or point, directional, ambient, area, linear and volume.',
    place: 'A scene can change any of this: { "use": "THIS FILE", "position": [4, 6, 2] }',
    decay: 'Light falls with this power of the distance. 2 is physical.',
    cone: 'The full angle of the cone, and its soft edge.',
    fog: 'Makes the beam visible. "glow", "halo" and "lensFlare" show the light itself.',
    background: 'A colour, or a texture such as sky, chrome, or sphere around a panorama.',
    sun: 'The sun stands 35 degrees high, behind the left shoulder of a camera at +Z.',
    illumination: 'How strongly the background lights the scene.',
    fogTypes: 'Or constant, layered and maxMin.',
    objects: 'Also box, cylinder, cone, torus, disk, lathe, group, and { "type": "model", "file": "crate.glb" }.',
    shader: 'In place, or "marble.shader.json", or "library:/shader#marble@previs".',
    scatter: 'The same seed always gives the same places.',
    motion: 'Take the slashes away for fur or sparks, and render with --frames 24.',
    render: 'The options of sq render override these. Add "frames": "1-48" for an animation.',
  },
};
