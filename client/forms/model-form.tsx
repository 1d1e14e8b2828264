import { Braces } from "lucide-preact";
import type { VNode } from "preact";
import { plain } from "../lib/format.js";
import { attempt } from "../state/notices.js";
import { sourcePath } from "../state/terrain.js";
import { edit, written } from "../state/study.js";
import { upload } from "../state/uploads.js";
import { dialog } from "../state/view.js";
import { finalResult } from "../state/zones.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import { NUMBERS, TEXT } from "./codecs.js";
import { Flag, Input, Select } from "./fields.js";

const at = (key: string): string => `propagation.${key}`;

function addMaps(files: File[]): void {
  attempt(async () => {
    for (const file of files) {
      const { key, source } = await upload(file, "refractivity");
      edit({ [at(key!)]: sourcePath(source) });
    }
  }, "Uploading the refractivity maps…");
}

export function ModelForm(): VNode {
  const summary = finalResult.value?.summary;
  const automatic = (path: string, chosen: number | undefined): string =>
    chosen === undefined || written(path) !== undefined ? "auto" : `auto: ${plain(chosen)}`;
  return (
    <div class="form">
      <Section title="Protection">
        <Input path="criterionDb" label="Criterion, I/N" unit="dB" />
        <Input path="contourLevelsDb" label="Other contours" unit="dB" codec={NUMBERS} />
        <p class="hint wide">M.1730-2 protects a radar up to I/N = −6 dB.</p>
      </Section>
      <Section title="Propagation">
        <Input path={at("timePercent")} label="Exceeded for" unit="% of time" />
        <Select
          path={at("timeBasis")}
          label="Of"
          options={[
            ["annual", "An average year"],
            ["worst-month", "The worst month"],
          ]}
        />
        <p class="hint wide">
          A smaller share of time takes in rarer, stronger signals. Surface paths follow P.452-18, and air paths
          P.528-5.
        </p>
      </Section>
      <Section title="Area computed">
        <Input
          path="area.radiusKm"
          label="Radius"
          unit="km"
          step={10}
          empty={automatic("area.radiusKm", summary?.study.area.radiusKm)}
        />
        <Input
          path="area.cellM"
          label="Cell size"
          unit="m"
          step={10}
          empty={automatic("area.cellM", summary?.raster.cellM)}
        />
        <p class="hint wide">Left empty, the radius grows until the zone closes.</p>
      </Section>
      <Fold title="Atmosphere">
        <Input path={at("deltaN")} label="Lapse rate ΔN" unit="N/km" />
        <Input path={at("n0")} label="Refractivity N₀" unit="N" />
        <Input path={at("pressureHpa")} label="Pressure" unit="hPa" />
        <Input path={at("temperatureC")} label="Temperature" unit="°C" />
        <Input path={at("deltaNMap")} label="ΔN map" codec={TEXT} empty="none" />
        <Input path={at("n0Map")} label="N₀ map" codec={TEXT} empty="none" />
        <div class="field wide">
          <FileButton multiple onFiles={addMaps}>
            Add the ITU's map files
          </FileButton>
          <p class="hint">A map wins over the number above it.</p>
        </div>
      </Fold>
      <Fold title="Air paths">
        <Flag
          path={at("terrainUnderAirPaths")}
          label="Terrain shields air paths"
          hint="Our addition to P.528, which takes the Earth as smooth."
          wide
        />
        <Flag
          path={at("lowFlierDucting")}
          label="Ducting for low fliers"
          hint="Our addition to P.528, which has no ducts. Under 2000 m above the surface, P.452's loss counts where it is lower."
          wide
        />
      </Fold>
      <div class="section">
        <Button icon={Braces} onClick={() => (dialog.value = "json")}>
          Edit the study as JSON
        </Button>
      </div>
    </div>
  );
}
