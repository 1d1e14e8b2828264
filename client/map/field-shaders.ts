export const MOST_BREAKS: number = 7;

const VERTEX = `#version 300 es
uniform mat4 matrix;
layout(location = 0) in vec4 corner;
out vec2 cell;
void main() {
  cell = corner.zw;
  gl_Position = matrix * vec4(corner.xy, 0.0, 1.0);
}`;

// Values are blended first and coloured after, so a class's edge falls where the contour of its break does.
const FRAGMENT = `#version 300 es
precision highp float;
uniform highp sampler2D values;
uniform float noData;
uniform float breaks[${MOST_BREAKS}];
uniform vec4 colours[${MOST_BREAKS + 1}];
in vec2 cell;
out vec4 colour;
void main() {
  ivec2 last = textureSize(values, 0) - 1;
  ivec2 low = clamp(ivec2(floor(cell)), ivec2(0), last);
  ivec2 high = clamp(ivec2(floor(cell)) + 1, ivec2(0), last);
  vec2 share = fract(cell);
  vec2 north = vec2(texelFetch(values, low, 0).r, texelFetch(values, ivec2(high.x, low.y), 0).r);
  vec2 south = vec2(texelFetch(values, ivec2(low.x, high.y), 0).r, texelFetch(values, high, 0).r);
  vec2 least = min(north, south);
  if (min(least.x, least.y) <= noData) share = step(0.5, share);
  vec2 between = north * (1.0 - share.y) + south * share.y;
  float value = between.x * (1.0 - share.x) + between.y * share.x;
  colour = value <= noData ? vec4(0.0) : colours[0];
  ${Array.from({ length: MOST_BREAKS }, (_, index) => `if (value > breaks[${index}]) colour = colours[${index + 1}];`).join("\n  ")}
}`;

export function fieldProgram(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(`The raster cannot be drawn: ${gl.getProgramInfoLog(program)}`);
  return program;
}
