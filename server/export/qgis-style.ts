import type { Scale } from "../study/colour-scales.js";
import { markup } from "./report/markup.js";

/** A layer style, which QGIS applies by itself to the raster of the same name. A class ends at its `value`. */
export function qgisStyleOf({ breaks, colours, labels }: Scale, description: string): string {
  const items = colours.map((colour, index) => {
    const [from, to] = [labels[index - 1], labels[index]];
    const label = index === 0 ? `up to ${to}` : index === breaks.length ? `over ${from}` : `${from} to ${to}`;
    return markup`<item value="${String(breaks[index] ?? "inf")}" label="${label}" color="${colour.slice(0, 7)}" alpha="${parseInt(colour.slice(7), 16)}"/>\n`;
  });
  return markup`<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
    <qgis version="3.28.0" styleCategories="Symbology|Notes">
    <userNotes value="${description}"/>
    <pipe><rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.75" classificationMin="${String(breaks[0])}" classificationMax="${String(breaks.at(-1))}">
    <rastershader><colorrampshader colorRampType="DISCRETE" classificationMode="1" clip="0">
    ${items}</colorrampshader></rastershader></rasterrenderer></pipe>
    </qgis>
  `.source;
}
