// Shows one input of three.js's physical material in place of its lit colour.
import type { IUniform, Material } from 'three';

/** GLSL for the displayed colour. The names are three.js's own, at the end of its fragment shader. */
const CHANNELS = {
  lit: 'gl_FragColor.rgb',
  baseColor: 'linearToOutputTexel(diffuseColor).rgb',
  normal: '(vec4(normal, 0.0) * viewMatrix).xyz * 0.5 + 0.5',
  roughness: 'vec3(roughnessFactor)',
  metallic: 'vec3(metalnessFactor)',
  emission: 'linearToOutputTexel(vec4(totalEmissiveRadiance, 1.0)).rgb',
  occlusion: 'vec3(SHOWN_OCCLUSION)',
};

export type Channel = keyof typeof CHANNELS;

export const channelNumber = (channel: Channel): number => Object.keys(CHANNELS).indexOf(channel);

const LAST_STEP = '#include <dithering_fragment>';
const CHOICE = `
#ifdef USE_AOMAP
#define SHOWN_OCCLUSION ambientOcclusion
#else
#define SHOWN_OCCLUSION 1.0
#endif
${Object.values(CHANNELS)
  .map((color, number) => `if (shownChannel == ${number}) gl_FragColor.rgb = ${color};`)
  .join('\n')}`;

/** All channels are in one program, so that switching compiles nothing. */
export function addChannels(material: Material, shownChannel: IUniform<number>): void {
  if (!('isMeshStandardMaterial' in material)) return;
  material.onBeforeCompile = (program) => {
    program.uniforms.shownChannel = shownChannel;
    program.fragmentShader = `uniform int shownChannel;\n${program.fragmentShader.replace(LAST_STEP, LAST_STEP + CHOICE)}`;
  };
}
