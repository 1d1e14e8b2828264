/** What the picker of a route or an area offers. */
export const SHAPE_FILES: string = ".geojson,.json,.gpx,.kml,.kmz,.csv,.tsv,.txt,.gpkg,.zip,.shp,.shx,.prj,.dbf,.cpg";

/** The server reads one file, so the parts of a Shapefile are sent as a zip. */
export async function asOneFile(files: File[]): Promise<File> {
  if (files.length === 1) return files[0];
  const main = files.find(({ name }) => /\.shp$/i.test(name));
  const stemOf = ({ name }: File): string =>
    name
      .toLowerCase()
      .split(".shp")[0]
      .replace(/\.(shx|prj|dbf|cpg)$/, "");
  if (main === undefined || files.some((file) => stemOf(file) !== stemOf(main)))
    throw new Error("Choose one file, or the .shp, .shx and .prj files of one Shapefile.");
  const { zipSync } = await import("fflate");
  const entries = await Promise.all(
    files.map(async (file) => [file.name, new Uint8Array(await file.arrayBuffer())] as const),
  );
  return new File([zipSync(Object.fromEntries(entries), { level: 0 })], main.name);
}
