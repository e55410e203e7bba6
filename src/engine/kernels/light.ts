// What arrives from one light, before shadows.
import { arcCosine, arcTangent } from './arithmetic';
import { Light, LightType } from './records';
import { atLeast, clamp, lerp, smoothstep } from './scalar';
import { allY, allZ, dot, normalize, PI, scale, sub, transformVector, xOf, zOf } from './simd';
import { floatAt } from './workspace';

export function directionTo(light: Light, position: v128): v128 {
  return light.type === LightType.directional ? light.position : normalize(sub(light.position, position));
}

function beamProfile(light: Light, outward: v128): f32 {
  const lastPolar = <f32>(light.polarSteps - 1);
  const polar = clamp((xOf(arcCosine(f32x4.neg(allZ(outward)))) / PI) * lastPolar, 0, lastPolar - 0.001);
  const azimuth = (xOf(arcTangent(allY(outward), outward)) / (PI * 2) + 1) * <f32>light.azimuthSteps;
  const before = (<i32>azimuth % light.azimuthSteps) * light.polarSteps + <i32>polar;
  const after = ((<i32>azimuth + 1) % light.azimuthSteps) * light.polarSteps + <i32>polar;
  const share = polar - floor(polar);
  const first = lerp(floatAt(light.profile, before), floatAt(light.profile, before + 1), share);
  return lerp(
    first,
    lerp(floatAt(light.profile, after), floatAt(light.profile, after + 1), share),
    azimuth - floor(azimuth),
  );
}

/** On a surface that faces the light. */
export function irradianceFrom(light: Light, position: v128): v128 {
  if (light.type === LightType.directional) return light.intensity;
  const offset = sub(position, light.position);
  const outward = normalize(transformVector(light.lightFromStage, offset));
  let share = <f32>1 / atLeast(dot(offset, offset), 1e-10);
  if (light.type === LightType.spot) share *= smoothstep(light.cosOuter, light.cosInner, -zOf(outward));
  if (light.profile) share *= beamProfile(light, outward);
  return scale(light.intensity, share);
}
