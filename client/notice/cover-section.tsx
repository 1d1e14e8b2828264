import type { VNode } from "preact";
import { fixed } from "../../server/study/figures.js";
import { Select } from "../forms/fields.js";
import { areaFigure } from "../lib/format.js";
import { asOneFile, SHAPE_FILES } from "../lib/shape-files.js";
import { attempt } from "../state/notices.js";
import { edit, written } from "../state/study.js";
import { parseFile } from "../state/uploads.js";
import { finalResult } from "../state/zones.js";
import { FileButton } from "../ui/buttons.js";
import { Section } from "../ui/containers.js";

const MOST_TOWNS = 12;

export function ClipFields(): VNode {
  const clip = written("clip");
  const now = clip === undefined ? "none" : clip === "land" ? "land" : "polygons";
  const options: [string, string][] = [
    ["none", "Land and sea"],
    ["land", "Land"],
  ];
  const load = (files: File[]): void =>
    attempt(async () => edit({ clip: await parseFile("clip", await asOneFile(files)) }), "Reading the file…");
  return (
    <>
      <Select
        path="clip"
        label="Keep the zone to"
        options={now === "polygons" ? [...options, [now, "Your polygons"]] : options}
        value={now}
        onChoose={(next) => edit({ clip: next === "land" ? next : undefined })}
      />
      <div class="field">
        <span class="field-head">Or to your own</span>
        <FileButton accept={SHAPE_FILES} multiple onFiles={load}>
          Polygons
        </FileButton>
      </div>
    </>
  );
}

export function CoverSection(): VNode {
  const summary = finalResult.value?.summary;
  const { countries = [], towns = [], townCount = 0 } = summary ?? {};
  const areas = summary && [
    { name: "Land", areaKm2: summary.landAreaKm2 },
    { name: "Sea", areaKm2: summary.seaAreaKm2 },
    ...countries,
  ];
  return (
    <Section title="What the zone covers">
      {areas && (
        <div class="wide" role="group" aria-label="Cover">
          {areas.map(({ name, areaKm2 }) => (
            <p key={name} class="row spread">
              <span>{name}</span> <span class="unbroken">{areaFigure(areaKm2)} km²</span>
            </p>
          ))}
          <p class="towns">
            <b>Towns:</b>{" "}
            {towns
              .slice(0, MOST_TOWNS)
              .map(({ name }) => name)
              .join(", ") || "none"}
            {townCount > MOST_TOWNS && ` and ${fixed(townCount - MOST_TOWNS, 0)} more`}
          </p>
          <p class="hint">
            {countries.length > 1 && <b>The zone crosses a border, so it needs coordination. </b>}
            The borders are Natural Earth's, and are not authoritative.
          </p>
        </div>
      )}
      <ClipFields />
    </Section>
  );
}
