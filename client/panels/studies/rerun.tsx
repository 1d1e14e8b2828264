import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { Comparison, Progress } from "../../../server/http/api-types.js";
import { counted } from "../../../server/study/figures.js";
import { runJob } from "../../api/jobs.js";
import { keepResult } from "../../api/results.js";
import { Button } from "../../ui/buttons.js";
import { ProgressLine } from "../run-status.js";
import type { Acting } from "./row.js";

const MOST_SHOWN = 8;

const valueText = (value: Comparison["differences"][number]["was"]): string =>
  String(typeof value === "number" ? Number(value.toFixed(2)) : (value ?? "none"));

function Differences({ differences, differenceCount, changedTerrain }: Comparison): VNode {
  return (
    <div class="alert" role="alert">
      <strong>It no longer holds: {counted(differenceCount, "difference")}.</strong>
      {differences.every(({ was }) => typeof was === "number") && <p>Only figures have changed.</p>}
      {changedTerrain.length > 0 && <p>This terrain has changed: {changedTerrain.join(", ")}.</p>}
      <table class="differences">
        <thead>
          <tr>
            <th>What</th>
            <th>Kept</th>
            <th>Now</th>
          </tr>
        </thead>
        <tbody>
          {differences.slice(0, MOST_SHOWN).map(({ field, subject, was, now }) => (
            <tr key={field}>
              <td>{subject === undefined ? field : `${subject}: ${field.replace(/^(\w+\[\d+\]\.)+/, "")}`}</td>
              <td>{valueText(was)}</td>
              <td>{valueText(now)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface RerunProps extends Acting {
  id: string;
  /** Makes a change to the kept results. */
  change: (action: () => Promise<unknown>) => void;
  onClose: () => void;
}

/** Runs a kept result again as soon as it appears, and stops the run if it disappears. */
export function Rerun({ id, act, change, onClose }: RerunProps): VNode {
  const progress = useSignal<Progress | undefined>(undefined);
  const done = useSignal<{ id: string; comparison?: Comparison } | undefined>(undefined);
  useEffect(() => {
    const stopping = new AbortController();
    const { signal } = stopping;
    act(async () => {
      try {
        done.value = await runJob(`rerun/${id}`, {}, { signal, onProgress: (now) => (progress.value = now) });
      } catch (error) {
        if (signal.aborted) return;
        onClose();
        throw error;
      }
    }, false);
    return () => stopping.abort();
  }, []);
  if (done.value === undefined)
    return <ProgressLine doing="Running it again" progress={progress.value} onCancel={onClose} />;
  const { id: newId, comparison } = done.value;
  if (comparison!.holds)
    return (
      <p role="status">
        <strong>It still holds.</strong> Every verdict and figure came out the same.
      </p>
    );
  return (
    <>
      <Differences {...comparison!} />
      <Button onClick={() => change(() => keepResult(newId))}>Keep the new result too</Button>
    </>
  );
}
