import { useSignal } from "@preact/signals";
import { CloudDownload, Plus, X } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { FileKind } from "../../server/http/api-types.js";
import { counted } from "../../server/study/figures.js";
import type { TerrainSource } from "../../terrain/source.js";
import { attempt } from "../state/notices.js";
import { edit, written } from "../state/study.js";
import {
  addSource,
  COPERNICUS_NOTICE,
  sourcePath,
  terrainInfo,
  usesCopernicus,
  writtenSources,
} from "../state/terrain.js";
import { addDems, listServerFiles, parseFile, serverFiles, upload } from "../state/uploads.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import { CLASS_HEIGHTS } from "./codecs.js";
import { faultAt } from "./field-frame.js";
import { Input, Select } from "./fields.js";
import { DeleteFileButton } from "./terrain-deletion.js";
import { SourceList } from "./terrain-sources.js";

const GAPS: [string, string][] = [
  ["refuse", "Refuse the study"],
  ["stop", "Stop there, and flag the zone as truncated"],
  ["sea-level", "Take it as flat, at sea level"],
];

const COVER = "terrain.landCover.sources";
const addCover = (source: TerrainSource): void => edit({ [COVER]: [source, ...writtenSources(COVER)] });

/** The server's files that the study does not use yet. */
function Unused({
  kind,
  path,
  onAdd,
}: {
  kind: FileKind;
  path: string;
  onAdd: (source: TerrainSource) => void;
}): VNode {
  const used = writtenSources(path).map(sourcePath);
  const sample = kind === "terrain" ? [{ name: "Sample terrain, Colorado", source: "sample", fault: undefined }] : [];
  const files = [...serverFiles.value.filter((file) => file.kind === kind && file.source !== "sample"), ...sample];
  return (
    <>
      {files
        .filter(({ source }) => !used.includes(sourcePath(source)))
        .map((file) => (
          <div key={file.name} class="row tight wide">
            <div class="grow">
              {file.name}
              <p class="hint">{file.fault ?? "On the server"}</p>
            </div>
            <Button icon={Plus} label={`Use ${file.name}`} onClick={() => onAdd(file.source)} />
            {"kind" in file && <DeleteFileButton file={file} />}
          </div>
        ))}
    </>
  );
}

function LandCoverFields(): VNode {
  const sources = writtenSources(COVER);
  const remove = (index: number): void =>
    edit({ [sources.length === 1 ? "terrain.landCover" : `${COVER}[${index}]`]: undefined });
  const add = ([file]: File[]): void =>
    attempt(async () => addCover((await upload(file, "land-cover")).source), `Uploading ${file.name}…`);
  return (
    <Fold title="Land cover" note={sources.length === 0 ? "none" : counted(sources.length, "file")}>
      {sources.length > 0 && <SourceList path={COVER} onRemove={remove} />}
      <div class="field wide">
        <FileButton accept=".tif,.tiff" onFiles={add}>
          Add a land cover file
        </FileButton>
        <p class="hint">Its classes put trees and buildings on the paths.</p>
      </div>
      <Unused kind="land-cover" path={COVER} onAdd={addCover} />
      {sources.length > 0 && (
        <Input path="terrain.landCover.heightsM" label="Class, clutter height in m" codec={CLASS_HEIGHTS} />
      )}
    </Fold>
  );
}

function ZoneFields(): VNode {
  const given = written("terrain.zones") !== undefined;
  const load = ([file]: File[]): void => attempt(async () => edit({ "terrain.zones": await parseFile("zones", file) }));
  return (
    <Fold title="Sea, coast and inland" note={given ? "given" : "derived"}>
      <div class="field wide" data-field="terrain.zones">
        <div class="row">
          <FileButton onFiles={load}>Import polygons</FileButton>
          {given && (
            <Button icon={X} onClick={() => edit({ "terrain.zones": undefined })}>
              Remove
            </Button>
          )}
        </div>
        <p class={faultAt("terrain.zones") ? "fault" : "hint"}>
          {faultAt("terrain.zones") ??
            "Each polygon's property “zone” is sea, coastal or inland. Elsewhere the zone is derived from heights and coasts."}
        </p>
      </div>
    </Fold>
  );
}

export function TerrainForm(): VNode {
  const crs = useSignal("");
  useEffect(() => attempt(listServerFiles), []);
  const { failure } = terrainInfo.value;
  return (
    <div class="form">
      <Section title="Sources of heights, best first">
        {writtenSources().length === 0 && (
          <p class="hint wide">None yet. A ship or an aircraft over open sea needs none.</p>
        )}
        <SourceList path="terrain.sources" />
        {failure && !faultAt("terrain.sources") && <p class="fault wide">{failure.message}</p>}
        <div class="drop-hint wide">
          <FileButton multiple onFiles={(files) => attempt(() => addDems(files, crs.value), "Uploading terrain…")}>
            Add DEM files
          </FileButton>
          <p class="hint">
            GeoTIFF, SRTM, DTED, ASCII grid, BIL, IMG, XYZ, GeoPackage or a zip. Choose side files (.prj, .hdr, .tfw)
            together with their DEM. You can also drop them on the map.
          </p>
        </div>
        <Unused kind="terrain" path="terrain.sources" onAdd={addSource} />
      </Section>
      {!usesCopernicus.value && (
        <Section title="Anywhere on Earth">
          <Button icon={CloudDownload} onClick={() => addSource("copernicus-90")}>
            Copernicus 90 m
          </Button>
          <Button icon={CloudDownload} onClick={() => addSource("copernicus-30")}>
            Copernicus 30 m
          </Button>
          <p class="hint wide">{COPERNICUS_NOTICE}</p>
        </Section>
      )}
      <div class="section fields">
        <Select path="terrain.gaps" label="Where land has no heights" options={GAPS} wide />
      </div>
      <Fold title="A DEM that names no CRS" note={crs.value}>
        <label class="field wide">
          <span class="field-head">CRS of the files that you add next</span>
          <span class="input">
            <input
              type="text"
              placeholder="EPSG:27700"
              value={crs.value}
              onInput={({ currentTarget }) => (crs.value = currentTarget.value)}
            />
          </span>
        </label>
      </Fold>
      <LandCoverFields />
      <ZoneFields />
    </div>
  );
}
