import { CloudDownload } from "lucide-preact";
import type { VNode } from "preact";
import type { JobProgress } from "../../server/http/api-types.js";
import type { Failure } from "../api/http.js";
import { withoutField } from "../forms/field-frame.js";
import { stepsOf } from "../lib/key-path.js";
import { faults } from "../state/check.js";
import { radarName } from "../state/radars.js";
import { goToField } from "../state/reveal.js";
import { edit, past, study, undo, written } from "../state/study.js";
import { addSource, COPERNICUS_NOTICE, usesCopernicus } from "../state/terrain.js";
import { cancel, recompute, run } from "../state/zones.js";
import { Button } from "../ui/buttons.js";

const STAGES: Record<string, string | undefined> = {
  terrain: "Reading terrain",
  download: "Downloading terrain",
  radius: "Finding the zone's reach",
  contours: "Drawing contours",
  audit: "Auditing the map",
};

export function ProgressLine({
  doing,
  progress,
  onCancel,
}: {
  doing: string;
  progress?: JobProgress;
  onCancel: () => void;
}): VNode {
  const text = STAGES[progress?.stage ?? ""] ?? doing;
  const percent = Math.round(100 * (progress?.stage === "contours" ? 1 : (progress?.fraction ?? 0)));
  return (
    <div class="progress">
      <div class="row spread">
        <span>
          {text}… {percent > 0 && percent < 100 && `${percent} %`}
        </span>
        <button type="button" class="link" onClick={onCancel}>
          Cancel
        </button>
      </div>
      <progress aria-label={text} max={100} value={percent} />
    </div>
  );
}

export function CopernicusOffer(): VNode | null {
  if (usesCopernicus.value) return null;
  return (
    <div class="offer">
      <Button icon={CloudDownload} look="primary" onClick={() => addSource("copernicus-90")}>
        Download Copernicus terrain
      </Button>
      <p class="hint">{COPERNICUS_NOTICE}</p>
    </div>
  );
}

/** A key as a reader would say it: "North, noise figure" for `radars[0].noiseFigureDb`. */
export function keyInWords(field: string): string {
  const steps = stepsOf(field);
  const ofRadar = steps[0] === "radars" && typeof steps[1] === "number" && steps[1] < study.value.radars.length;
  const words = steps
    .slice(ofRadar ? 2 : 0)
    .flatMap((step) =>
      typeof step === "number"
        ? []
        : step
            .replace(/(Dbm|Dbi|Db|Ghz|Mhz|Km|M|Deg|Us|Ns|Pps|Hpa|C|W)$/, "")
            .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
    );
  return [...(ofRadar ? [radarName(steps[1] as number)] : []), words.join(" ")].filter(Boolean).join(", ");
}

export function FaultLine({ field = "", message }: Failure): VNode {
  const unreadable = message.includes("without quotes") && typeof written(field) === "string";
  return (
    <p>
      {field !== "" && (
        <button type="button" class="link key" onClick={() => goToField(field)}>
          {keyInWords(field)}
        </button>
      )}
      {unreadable ? `“${String(written(field))}” cannot be read.` : withoutField(message, field)}
    </p>
  );
}

function Refusal({ failure }: { failure: Failure }): VNode {
  if (failure.code !== "missing-terrain") {
    return (
      <div class="alert" role="alert">
        <strong>The zone could not be computed</strong>
        <FaultLine {...failure} />
        <div class="row">
          <Button onClick={recompute}>Try again</Button>
          {past.value.length > 0 && <Button onClick={undo}>Undo the change</Button>}
        </div>
      </div>
    );
  }
  const gaps = written("terrain.gaps");
  const onRadar = /^radars\[\d+\]/.exec(failure.field ?? "")?.[0];
  return (
    <div class="alert" role="alert">
      <strong>Terrain is missing here</strong>
      <p>
        {onRadar
          ? `${keyInWords(onRadar)} is outside the study's terrain.`
          : "The zone reaches land that has no heights."}{" "}
        You can drop in a DEM of your own.
      </p>
      <details class="detail">
        <summary>Where exactly</summary>
        {withoutField(failure.message, failure.field)}
      </details>
      <CopernicusOffer />
      <div class="row">
        {gaps !== "stop" && !onRadar && (
          <Button onClick={() => edit({ "terrain.gaps": "stop" })}>Stop at the gap</Button>
        )}
        {gaps !== "sea-level" && <Button onClick={() => edit({ "terrain.gaps": "sea-level" })}>Use sea level</Button>}
        {past.value.length > 0 && <Button onClick={undo}>Undo</Button>}
      </div>
    </div>
  );
}

export function RunStatus(): VNode | null {
  const now = run.value;
  if (now.state === "running")
    return <ProgressLine doing={now.draft ? "Computing" : "Refining"} progress={now.progress} onCancel={cancel} />;
  if (now.state === "failed") return <Refusal failure={now.failure} />;
  if (now.state === "idle") return null;
  if (now.state === "cancelled") {
    return (
      <div class="row spread progress">
        Cancelled.
        <button type="button" class="link" onClick={recompute}>
          Compute
        </button>
      </div>
    );
  }
  return (
    <div class="alert" role="alert">
      <strong>The study has errors</strong>
      {faults.value.slice(0, 4).map((fault) => (
        <FaultLine key={fault.field + fault.message} {...fault} />
      ))}
      {faults.value.length > 4 && <p>And {faults.value.length - 4} more.</p>}
    </div>
  );
}
