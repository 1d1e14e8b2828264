import { useSignal, useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import type { NewStudy, Template, TerrainChoice } from "../../server/study/templates.js";
import { callJson, failureOf } from "../api/http.js";
import { withoutField } from "../forms/field-frame.js";
import { titleOf } from "../lib/title.js";
import { newDraft, openDocument } from "../state/document.js";
import { type Place, tab } from "../state/view.js";
import { Button, Segments } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";
import { closeDialog } from "./dialog-action.js";
import { PlaceSearch } from "./place-search.js";

const TEMPLATES: [Template, string][] = [
  ["land", "On land"],
  ["ship", "On a ship"],
  ["air", "In the air"],
];

const TERRAINS: [TerrainChoice, string][] = [
  ["copernicus", "Download Copernicus"],
  ["own", "My own DEM"],
  ["sea-level", "Flat"],
];

export function NewStudyDialog(): VNode {
  const template = useSignal<Template>("land");
  const place = useSignal<Place | undefined>(undefined);
  const terrain = useSignal<TerrainChoice>("copernicus");
  const answer = useSignal<{ made?: NewStudy; fault?: string }>({});
  const waiting = useSignal(false);
  useSignalEffect(() => {
    if (place.value === undefined) return undefined;
    const request = new AbortController();
    const query = { at: place.value.position.join(), terrain: terrain.value };
    waiting.value = true;
    void callJson<NewStudy>(`templates/${template.value}`, { query, signal: request.signal })
      .then(
        (made) => ({ made }),
        (error: unknown) => ({ fault: withoutField(failureOf(error).message, failureOf(error).field) }),
      )
      .then((reply) => request.signal.aborted || ([answer.value, waiting.value] = [reply, false]));
    return () => request.abort();
  });
  const { made, fault } = answer.value;
  const create = ({ study, terrain }: NewStudy): void => {
    openDocument(newDraft(), { ...study, name: titleOf(study, place.value!.name) }, undefined);
    tab.value = terrain === "own" ? "terrain" : "radar";
    closeDialog();
  };
  return (
    <Dialog title="New study" onClose={closeDialog}>
      <div class="new-study">
        <h3>The radar is</h3>
        <Segments
          label="The radar is"
          value={template.value}
          options={TEMPLATES}
          onChoose={(one) => (template.value = one)}
        />
        <h3>At or near</h3>
        <PlaceSearch label="At or near" onChoose={(one) => (place.value = one)} />
        {made && TERRAINS.some(([choice]) => choice === made.terrain) && (
          <>
            <h3>The built-in terrain does not cover this place</h3>
            <Segments
              label="Terrain"
              value={terrain.value}
              options={TERRAINS}
              onChoose={(one) => (terrain.value = one)}
            />
          </>
        )}
        <ul class="notes" aria-live="polite">
          {made?.notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
        {fault && (
          <p class="alert" role="alert">
            {fault}
          </p>
        )}
      </div>
      <div class="row actions">
        <Button look="primary" disabled={!made || waiting.value} onClick={() => create(made!)}>
          Create the study
        </Button>
        <Button onClick={closeDialog}>Cancel</Button>
        <p class="hint">Unsaved work stays under Studies.</p>
      </div>
    </Dialog>
  );
}
