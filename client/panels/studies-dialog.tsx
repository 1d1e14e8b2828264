import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { Segments } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";
import { closeDialog, useDialogAction } from "./dialog-action.js";
import { DeletedStudies } from "./studies/deleted-studies.js";
import { JobList } from "./studies/job-list.js";
import { KeptResults } from "./studies/kept-results.js";
import { SavedStudies } from "./studies/saved-studies.js";

const PARTS = { Saved: SavedStudies, "Kept results": KeptResults, Deleted: DeletedStudies, Jobs: JobList };
type PartName = keyof typeof PARTS;

export function StudiesDialog(): VNode {
  const { act, fault } = useDialogAction();
  const shown = useSignal<PartName>("Saved");
  const Part = PARTS[shown.value];
  return (
    <Dialog title="Studies" onClose={closeDialog}>
      <Segments
        label="What to list"
        value={shown.value}
        options={(Object.keys(PARTS) as PartName[]).map((name) => [name, name])}
        onChoose={(name) => (shown.value = name)}
      />
      {fault}
      <Part act={act} />
    </Dialog>
  );
}
