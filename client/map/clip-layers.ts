import type { CustomLayerInterface, MapLibreMap } from "maplibre-gl";
import type { Bounds } from "../../terrain/geodesy.js";
import { nearLongitude } from "../lib/geometry.js";

/** Two layers that clip those between them to a box. North is always up, so it is a box on the screen too. */
export function clipLayers(
  map: MapLibreMap,
  boundsOf: () => Bounds | undefined,
): [CustomLayerInterface, CustomLayerInterface] {
  const start = (gl: WebGL2RenderingContext): void => {
    const bounds = boundsOf();
    if (bounds === undefined || bounds[2] - bounds[0] > 180) return;
    const [west, south, east, north] = bounds;
    const turns = nearLongitude(west, map.getCenter().lng - (east - west) / 2) - west;
    const { width, height, clientWidth } = map.getCanvas();
    const pixelOf = (longitude: number, latitude: number): number[] => {
      const { x, y } = map
        .project([longitude + turns, Math.max(-85, Math.min(85, latitude))])
        .mult(width / clientWidth);
      return [Math.max(0, Math.min(width, x)), Math.max(0, Math.min(height, height - y))].map(Math.round);
    };
    const [[left, bottom], [right, top]] = [pixelOf(west, south), pixelOf(east, north)];
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(left, bottom, right - left, top - bottom);
  };
  return [
    { id: "clip-start", type: "custom", render: start },
    { id: "clip-end", type: "custom", render: (gl) => gl.disable(gl.SCISSOR_TEST) },
  ];
}
