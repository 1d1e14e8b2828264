import { signal } from "@preact/signals";
import type { VNode } from "preact";
import type { Separation } from "../../server/http/api-types.js";
import type { StudyInput } from "../../server/study/schema.js";
import { AXES, AXIS_NAMES, type AxisName, type SeparationAxes } from "../../server/study/separation-rows.js";
import { failureOf } from "../api/http.js";
import { runJob } from "../api/jobs.js";
import { parseNumbers } from "../lib/parse.js";
import { keptSignal } from "../lib/storage.js";
import { ProgressLine } from "../panels/run-status.js";
import { resolved, soundStudy } from "../state/check.js";
import type { Run } from "../state/zones.js";
import { Button } from "../ui/buttons.js";
import { Section } from "../ui/containers.js";
import { SeparationDialog } from "./separation-dialog.js";

const typed = keptSignal<Partial<Record<AxisName, string>>>("separation", {});
const run = signal<Run>({ state: "idle" });
const last = signal<{ id: string; of: StudyInput; table: Separation } | undefined>(undefined);
const isOpen = signal(false);
let running = new AbortController();

/** Undefined for an empty list, and null for one that cannot be read. */
function listOf(axis: AxisName): number[] | undefined | null {
  const text = typed.value[axis]?.trim();
  return text ? (parseNumbers(text) ?? null) : undefined;
}

function compute(): void {
  running.abort();
  const { signal } = (running = new AbortController());
  const of = soundStudy.value!;
  const axes: SeparationAxes = Object.fromEntries(AXIS_NAMES.map((axis) => [axis, listOf(axis)]));
  run.value = { state: "running", draft: false };
  void runJob<Separation>(
    "separation",
    { json: { study: of, ...axes } },
    { signal, onProgress: (progress) => (run.value = { state: "running", draft: false, progress }) },
  )
    .then(({ id, summary }): Run => {
      last.value = { id, of, table: summary };
      isOpen.value = true;
      return { state: "idle" };
    })
    .catch((error: unknown): Run => ({ state: "failed", failure: failureOf(error) }))
    .then((end) => signal.aborted || (run.value = end));
}

function cancel(): void {
  running.abort();
  run.value = { state: "idle" };
}

function ListField({ axis }: { axis: AxisName }): VNode {
  const transmitter = resolved.value?.transmitter;
  const flies = axis === "heightM" && transmitter?.altitudeM !== undefined;
  const own = flies ? transmitter.altitudeM : transmitter?.[axis];
  return (
    <label class="field">
      <span class="field-head">
        {flies ? "Altitude" : AXES[axis].title} values, {AXES[axis].unit}
      </span>
      <span class="input">
        <input
          type="text"
          value={typed.value[axis] ?? ""}
          placeholder={String(own ?? "as the study")}
          aria-invalid={listOf(axis) === null}
          autocomplete="off"
          onInput={({ currentTarget }) => (typed.value = { ...typed.value, [axis]: currentTarget.value })}
        />
      </span>
      {listOf(axis) === null && <span class="fault">Type numbers, such as 10, 20, 30.</span>}
    </label>
  );
}

export function SeparationSection(): VNode {
  const now = run.value;
  const current = last.value?.of === soundStudy.value ? last.value : undefined;
  const isReady = soundStudy.value !== undefined && AXIS_NAMES.every((axis) => listOf(axis) !== null);
  return (
    <Section title="Separation table">
      <p class="hint wide">The zone's distance and area for each combination. Type lists, such as 10, 20, 30.</p>
      {AXIS_NAMES.map((axis) => (
        <ListField key={axis} axis={axis} />
      ))}
      <div class="wide">
        {now.state === "running" ? (
          <ProgressLine doing="Drawing each row" progress={now.progress} onCancel={cancel} />
        ) : (
          <div class="row">
            <Button disabled={!isReady} onClick={compute}>
              Compute the table
            </Button>
            {current && <Button onClick={() => (isOpen.value = true)}>Show the last one</Button>}
          </div>
        )}
      </div>
      {now.state === "failed" && (
        <p class="fault wide" role="alert">
          {now.failure.message}
        </p>
      )}
      {current && isOpen.value && (
        <SeparationDialog
          table={current.table}
          held={{ id: current.id, again: compute }}
          onClose={() => (isOpen.value = false)}
        />
      )}
    </Section>
  );
}
