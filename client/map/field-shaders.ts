export const MOST_BREAKS: number = 8;

const VERTEX = `#version 300 es
uniform mat4 matrix;
layout(location = 0) in vec4 corner;
out vec2 cell;
void main() {
  cell = corner.zw;
  gl_Position = matrix * vec4(corner.xy, 0.0, 1.0);
}`;

// Each cell has one colour, so a class ends at the cells' edges, as the outlines do.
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
  float value = texelFetch(values, clamp(ivec2(floor(cell + 0.5)), ivec2(0), last), 0).r;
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
