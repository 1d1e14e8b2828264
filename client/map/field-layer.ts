import type { CustomLayerInterface, CustomRenderMethodInput, MapLibreMap } from "maplibre-gl";
import type { Field } from "../lib/field.js";
import { sameJson } from "../lib/key-path.js";
import type { Scale } from "../lib/scales.js";
import { mercatorX, type Patch, patchesOf } from "./field-mesh.js";
import { fieldProgram, MOST_BREAKS } from "./field-shaders.js";

export interface FieldLook {
  field: Field;
  scale: Scale;
  opacity: number;
  /** Whether to draw in grey, as for a stale result. */
  grey: boolean;
}

type LoadedPatch = Patch & { texture: WebGLTexture; buffer: WebGLBuffer };

function premultiplied(hex: string, { opacity, grey }: FieldLook): number[] {
  const [red, green, blue, alpha] = [1, 3, 5, 7].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
  const light = 0.3 * red + 0.59 * green + 0.11 * blue;
  return [...(grey ? [light, light, light] : [red, green, blue]), 1].map((part) => part * alpha * opacity);
}

/** Draws a longitude-latitude raster from its values, not from an image, so that it is sharp at every zoom. */
export class FieldLayer implements CustomLayerInterface {
  readonly id: string = "field";
  readonly type = "custom";
  private map?: MapLibreMap;
  private program?: WebGLProgram;
  private look?: FieldLook;
  private loaded?: Field;
  private patches: LoadedPatch[] = [];

  show(look: FieldLook | undefined): void {
    const settings = (of?: FieldLook): unknown => of && { ...of, field: undefined };
    if (look?.field !== this.look?.field || !sameJson(settings(look), settings(this.look))) this.map?.triggerRepaint();
    this.look = look;
  }

  onAdd(map: MapLibreMap, gl: WebGL2RenderingContext): void {
    this.map = map;
    this.program = fieldProgram(gl);
    this.loaded = undefined;
  }

  onRemove(_map: MapLibreMap, gl: WebGL2RenderingContext): void {
    this.load(gl, undefined);
    gl.deleteProgram(this.program!);
  }

  private load(gl: WebGL2RenderingContext, field: Field | undefined): void {
    for (const { texture, buffer } of this.patches) {
      gl.deleteTexture(texture);
      gl.deleteBuffer(buffer);
    }
    this.loaded = field;
    this.patches = field ? patchesOf(field.grid).map((patch) => upload(gl, field, patch)) : [];
  }

  render(gl: WebGL2RenderingContext, { defaultProjectionData }: CustomRenderMethodInput): void {
    const { look, program, map } = this;
    if (look?.field !== this.loaded) this.load(gl, look?.field);
    if (!look || !program || !map || look.opacity === 0) return;
    const uniform = (name: string): WebGLUniformLocation | null => gl.getUniformLocation(program, name);
    const { breaks, colours } = look.scale;
    gl.useProgram(program);
    gl.uniform1i(uniform("values"), 0);
    gl.uniform1f(uniform("noData"), look.field.grid.noData);
    gl.uniform1fv(
      uniform("breaks"),
      Array.from({ length: MOST_BREAKS }, (_, index) => breaks[index] ?? 1e30),
    );
    gl.uniform4fv(
      uniform("colours"),
      colours.flatMap((hex) => premultiplied(hex, look)),
    );
    gl.activeTexture(gl.TEXTURE0);
    const view = Array.from(defaultProjectionData.mainMatrix);
    const [west, east] = [mercatorX(map.getBounds().getWest()), mercatorX(map.getBounds().getEast())];
    for (const { texture, buffer, origin, vertices } of this.patches) {
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.enableVertexAttribArray(0);
      gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
      // Once in each copy of the world that shows it.
      for (let x = origin[0] + Math.ceil(west - origin[0] - vertices[4]); x + vertices[0] <= east; x++) {
        const moved = view.map((value, at) => (at < 12 ? value : view[at - 12] * x + view[at - 8] * origin[1] + value));
        gl.uniformMatrix4fv(uniform("matrix"), false, moved);
        gl.drawArrays(gl.TRIANGLE_STRIP, 0, vertices.length / 4);
      }
    }
  }
}

function upload(gl: WebGL2RenderingContext, { grid, values }: Field, patch: Patch): LoadedPatch {
  const { left, top, width, height } = patch.cells;
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.pixelStorei(gl.UNPACK_ROW_LENGTH, grid.width);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, width, height, 0, gl.RED, gl.FLOAT, values, top * grid.width + left);
  gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, patch.vertices, gl.STATIC_DRAW);
  return { ...patch, texture, buffer };
}
