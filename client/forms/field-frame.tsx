import { RotateCcw } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";
import { sentence } from "../lib/format.js";
import { isWithin, sameJson, valueAt } from "../lib/key-path.js";
import { faults } from "../state/check.js";
import { systemNumbered } from "../state/server.js";
import { edit, written } from "../state/study.js";
import { run } from "../state/zones.js";
import { FieldCaveats } from "./field-caveats.js";

export interface FieldProps {
  path: string;
  label: string;
  hint?: string;
  wide?: boolean;
}

export interface ControlProps {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

export function withoutField(message: string, field: string = ""): string {
  return sentence(
    (field !== "" && message.startsWith(field) ? message.slice(field.length) : message).replace(/^:?\s*/, ""),
  );
}

/** What is wrong at a key or, unless `exact`, under it: from the check, or from a run that was refused. */
export function faultAt(path: string, exact: boolean = false): string | undefined {
  const refused =
    run.value.state === "failed" && run.value.failure.code !== "missing-terrain" ? [run.value.failure] : [];
  const fault = [...faults.value, ...refused].find(({ field = "" }) =>
    exact ? field === path : isWithin(field, path),
  );
  return fault && withoutField(fault.message, fault.field).replace(/^Is /, "This is ");
}

/** Shows a fault of an object as a whole, such as two keys that conflict, or else the object's caveats. */
export function GroupFault({ path }: { path: string }): VNode {
  const fault = faultAt(path, true);
  return fault === undefined ? (
    <FieldCaveats concerns={(field) => field === path} />
  ) : (
    <p class="fault wide">{fault}</p>
  );
}

/** Table 1's value for a radar's key, whether the study overrides it, and our assumption about it, if any. */
export function tableStanding(path: string): { table?: unknown; overridden: boolean; assumption?: string } {
  const [, radar, key] = /^(radars\[\d+\])\.(.+)$/.exec(path) ?? [];
  const system = radar === undefined ? undefined : systemNumbered(written(`${radar}.system`));
  if (system === undefined) return { overridden: false };
  const table = valueAt(system.values, key);
  // With two IF modes, any IF width given is an override, even Table 1's own: it switches the other mode off.
  const pinsMode = key === "ifBandwidthMhz" && system.values.wideIfMode === true;
  const overridden =
    table !== undefined && written(path) !== undefined && (pinsMode || !sameJson(written(path), table));
  const noted = key.endsWith("ElevationDeg") && key.startsWith("scan.") ? "scan" : key;
  return {
    table,
    overridden,
    assumption: overridden ? undefined : system.notes.find((note) => note.key === noted)?.text,
  };
}

interface FrameProps extends FieldProps {
  /** A message to show in place of the server's fault. */
  fault?: string;
  children: (control: ControlProps) => ComponentChildren;
}

/** A control's label, its "changed" or "assumed" tag, its fault or hint, and its caveats. */
export function FieldFrame({ path, label, hint, wide, fault = faultAt(path), children }: FrameProps): VNode {
  const id = useId();
  const { overridden, assumption } = tableStanding(path);
  const remark = fault ?? hint;
  return (
    <div class={`field ${wide ? "wide" : ""} ${overridden ? "overridden" : ""}`} data-field={path}>
      <div class="field-head">
        <label for={id}>{label}</label>
        {overridden && (
          <button
            type="button"
            class="tag changed"
            title="Return to Table 1's value"
            aria-label={`${label} is changed; return to Table 1's value`}
            onClick={() => edit({ [path]: undefined })}
          >
            changed <RotateCcw size={10} />
          </button>
        )}
        {assumption && (
          <span class="tag assumed" title={assumption}>
            assumed
          </span>
        )}
      </div>
      {children({ id, "aria-invalid": fault !== undefined, "aria-describedby": remark && `${id}-remark` })}
      {remark && (
        <p id={`${id}-remark`} class={fault ? "fault" : "hint"}>
          {remark}
        </p>
      )}
      <FieldCaveats concerns={(field) => isWithin(field, path)} />
    </div>
  );
}
