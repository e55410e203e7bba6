// Rings that run outwards.
uniform float time;
in vec2 uv;
out vec4 color;

void main() {
  float d = length(uv - 0.5);
  color = vec4(sin(40.0 * d - time));
}
