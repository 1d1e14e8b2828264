import { Play, Square } from "lucide-preact";
import type { VNode } from "preact";
import { counted, fixed } from "../../server/study/figures.js";
import { FieldFrame, GroupFault } from "../forms/field-frame.js";
import { Input, Select, YES_NO } from "../forms/fields.js";
import { isObject, sameJson } from "../lib/key-path.js";
import { plain } from "../lib/format.js";
import { asOneFile, SHAPE_FILES } from "../lib/shape-files.js";
import { ClipFields } from "../notice/cover-section.js";
import { check, effective, soundStudy } from "../state/check.js";
import { attempt } from "../state/notices.js";
import { sites } from "../state/review.js";
import { openExample } from "../state/studies.js";
import { edit, written } from "../state/study.js";
import { parseFile } from "../state/uploads.js";
import { tab } from "../state/view.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import "./network.css";
import { NETWORK_PRESETS, type NetworkPreset } from "./presets.js";
import {
  boundaryCorners,
  boundaryFault,
  cancelNetwork,
  DEFAULT_SETTINGS,
  networkRun,
  runNetwork,
  wantsBoundary,
  wantsSites,
  withSites,
} from "./run.js";

const FIRST_RADIUS_KM = 20;
const WEATHERS: [string, string][] = [
  ["shared", "Shared by all paths"],
  ["independent", "Each path its own"],
  ["fixed", "Fixed, as in Model"],
];

const at = (key: string): string => `deployment.${key}`;
const isDeployed = (): boolean => written("deployment") !== undefined;

function Switch({ on, onChange, children }: { on: boolean; onChange: (on: boolean) => void; children: string }): VNode {
  return (
    <label class="switch wide">
      <input type="checkbox" checked={on} onChange={() => onChange(!on)} />
      {children}
    </label>
  );
}

function isInUse({ transmitter, deployment }: NetworkPreset): boolean {
  const isWritten = ([key, value]: [string, unknown]): boolean => written(at(key)) === value;
  return sameJson(written("transmitter"), transmitter) && Object.entries(deployment).every(isWritten);
}

function PresetField(): VNode {
  const choose = ({ transmitter, deployment }: NetworkPreset): void => {
    const where = ["radiusKm", "innerRadiusKm", "area", "landOnly"].flatMap((key) =>
      written(at(key)) === undefined ? [] : [[key, written(at(key))] as const],
    );
    edit({
      transmitter,
      deployment: { ...(where.length > 0 ? Object.fromEntries(where) : { radiusKm: FIRST_RADIUS_KM }), ...deployment },
    });
  };
  const hint = "Presets are illustrative: no agreed figures for 15 GHz were found. One replaces the transmitter too.";
  return (
    <FieldFrame path="(network)" label="Start from a network" hint={hint} wide>
      {(control) => (
        <select
          {...control}
          value={NETWORK_PRESETS.findIndex(isInUse)}
          onChange={({ currentTarget }) => choose(NETWORK_PRESETS[Number(currentTarget.value)])}
        >
          <option value={-1} disabled>
            {isDeployed() ? "Your own values" : "Choose…"}
          </option>
          <optgroup label="Illustrative networks">
            {NETWORK_PRESETS.map(({ name }, index) => (
              <option key={name} value={index}>
                {name}
              </option>
            ))}
          </optgroup>
        </select>
      )}
    </FieldFrame>
  );
}

function Stations(): VNode {
  const count = sites.value.length;
  const scatter = (on: boolean): void =>
    edit({ deployment: on ? { radiusKm: FIRST_RADIUS_KM, sitesPerKm2: 0.05 } : undefined });
  return (
    <div class="section fields">
      <PresetField />
      <Switch on={isDeployed()} onChange={scatter}>
        Scatter sites at random
      </Switch>
      {count > 0 ? (
        <Switch
          on={wantsSites.value}
          onChange={(on) => (wantsSites.value = on)}
        >{`Add the list of ${counted(count, "site")}`}</Switch>
      ) : (
        <button type="button" class="link wide" onClick={() => (tab.value = "review")}>
          Import a list of real sites, under Review
        </button>
      )}
      {!isDeployed() && (
        <button type="button" class="link wide" onClick={() => openExample("network")}>
          Open an example network
        </button>
      )}
    </div>
  );
}

function Where(): VNode {
  const area = written(at("area"));
  const load = (files: File[]): void =>
    attempt(async () => {
      const polygons = await parseFile("clip", await asOneFile(files));
      edit({ area: polygons, radiusKm: undefined, innerRadiusKm: undefined }, "deployment");
    }, "Reading the file…");
  const parts =
    isObject(area) && area.type === "MultiPolygon" && Array.isArray(area.coordinates) ? area.coordinates.length : 1;
  return (
    <Section title="Where the sites stand">
      {area === undefined ? (
        <>
          <Input path={at("radiusKm")} label="Out to" unit="km" step={5} />
          <Input path={at("innerRadiusKm")} label="From" unit="km" />
        </>
      ) : (
        <div class="row spread wide" data-field={at("area")}>
          In {counted(parts, "polygon")}
          <Button onClick={() => edit({ area: undefined, radiusKm: FIRST_RADIUS_KM }, "deployment")}>Use a ring</Button>
        </div>
      )}
      <Input path={at("sitesPerKm2")} label="Density" unit="per km²" step={0.01} />
      <Select path={at("landOnly")} label="On land only" options={YES_NO} />
      <div class="wide">
        <FileButton accept={SHAPE_FILES} multiple onFiles={load}>
          {area === undefined ? "Use polygons instead" : "Use other polygons"}
        </FileButton>
      </div>
      <GroupFault path={at("area")} />
      <GroupFault path="deployment" />
    </Section>
  );
}

function EachSite(): VNode {
  const sound = check.value?.study?.transmitter;
  const amongBuildings = ["belowRoofsPercent", "indoorPercent"].some((key) => effective(at(key)));
  return (
    <>
      <Section title="Each site">
        <Input path={at("sectors")} label="Sectors" />
        <Input path={at("activePercent")} label="Load" unit="%" step={5} />
        <Input path={at("downlinkPercent")} label="Downlink" unit="% of time" step={5} />
        <Select path={at("synchronised")} label="Synchronised" options={YES_NO} />
        <p class="hint wide">
          {sound &&
            `Each sector sends ${plain(sound.powerDbm)} dBm into ${fixed(sound.antenna.gainDbi, 1)} dBi at ${plain(sound.frequencyGhz)} GHz. `}
          <button type="button" class="link" onClick={() => (tab.value = "transmitter")}>
            Change the transmitter
          </button>
        </p>
      </Section>
      <Fold title="Among buildings" note={amongBuildings ? "in use" : "none"}>
        <Input path={at("belowRoofsPercent")} label="Below the roofs" unit="%" step={5} />
        <Input path={at("indoorPercent")} label="Indoors" unit="%" step={5} />
        <Input path={at("efficientBuildingsPercent")} label="Of those, in efficient buildings" unit="%" step={5} wide />
      </Fold>
    </>
  );
}

function Draws(): VNode {
  const field = (key: keyof typeof DEFAULT_SETTINGS): { path: string; defaultText: string; empty: string } => {
    const usual = String(DEFAULT_SETTINGS[key]);
    return { path: `simulation.${key}`, defaultText: usual, empty: usual };
  };
  const weather = (written("simulation.weather") ?? "shared") as string;
  return (
    <Section title="The test">
      <Input {...field("exceedPercent")} label="May be over the limit" unit="%" step={0.1} />
      <Input {...field("snapshots")} label="Snapshots" step={1000} />
      <Select path="simulation.weather" label="Weather" options={WEATHERS} value={weather} />
      <Input {...field("seed")} label="Seed" />
      {withSites.value && (
        <Input {...field("sitesActivePercent")} label="Listed sites send for" unit="% of time" step={5} wide />
      )}
      <p class="hint wide">M.1730 gives no percentage with its criterion, so that is your choice.</p>
    </Section>
  );
}

function ZoneFields(): VNode {
  const take = (count: number): unknown => Number.isInteger(count) && count >= 3 && (boundaryCorners.value = count);
  return (
    <Fold
      title="The zone's clip and boundary"
      note={[written("clip") && "clipped", wantsBoundary.value && "boundary"].filter(Boolean).join(", ")}
    >
      <ClipFields />
      <Switch on={wantsBoundary.value} onChange={(on) => (wantsBoundary.value = on)}>
        Draw a boundary round it, on the map and in exports
      </Switch>
      {wantsBoundary.value && (
        <FieldFrame path="(corners)" label="Most corners" fault={boundaryFault.value}>
          {(control) => (
            <div class="input">
              <input
                {...control}
                type="number"
                min={3}
                value={boundaryCorners.value}
                onChange={({ currentTarget }) => take(currentTarget.valueAsNumber)}
              />
            </div>
          )}
        </FieldFrame>
      )}
    </Fold>
  );
}

function RunBar(): VNode {
  const start = (): void => {
    runNetwork();
    // On a phone the result is far above the form.
    scrollTo({ top: 0, behavior: "smooth" });
  };
  return (
    <div class="run-bar">
      {networkRun.value.state === "running" ? (
        <Button icon={Square} onClick={cancelNetwork}>
          Stop
        </Button>
      ) : (
        <Button
          icon={Play}
          look="primary"
          disabled={!soundStudy.value || !(isDeployed() || withSites.value)}
          onClick={start}
        >
          Run
        </Button>
      )}
    </div>
  );
}

export function NetworkForm(): VNode {
  return (
    <div class="network-form">
      <div class="form">
        <Stations />
        {isDeployed() && <Where />}
        {isDeployed() && <EachSite />}
        {(isDeployed() || withSites.value) && <Draws />}
        {isDeployed() && <ZoneFields />}
      </div>
      <RunBar />
    </div>
  );
}
