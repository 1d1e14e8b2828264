import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { token } from "../api/http.js";
import { overwriteTheirs, readStudy, saveAsCopy, takeTheirs } from "../state/studies.js";
import { replaceStudy, study } from "../state/study.js";
import { dialog } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";
import { closeDialog, useDialogAction } from "./dialog-action.js";
import { ListDialog } from "./list-dialog.js";
import { NewStudyDialog } from "./new-study-dialog.js";
import { StudiesDialog } from "./studies-dialog.js";

function JsonDialog(): VNode {
  const text = useSignal(JSON.stringify(study.peek(), null, 2));
  const { act, fault } = useDialogAction();
  return (
    <Dialog title="The study file" onClose={closeDialog}>
      <p class="hint">The same file runs on the command line, with radarzone zones.</p>
      <textarea
        class="json"
        aria-label="The study as JSON"
        spellcheck={false}
        value={text.value}
        onInput={({ currentTarget }) => (text.value = currentTarget.value)}
      />
      {fault}
      <div class="row actions">
        <Button look="primary" onClick={() => act(async () => replaceStudy(await readStudy(text.value)))}>
          Apply
        </Button>
        <Button onClick={closeDialog}>Cancel</Button>
      </div>
    </Dialog>
  );
}

function ConflictDialog(): VNode {
  const { act, fault } = useDialogAction();
  return (
    <Dialog title="Someone else has changed this study" onClose={closeDialog}>
      <p>
        It was saved or deleted on the server after you opened it. Nothing has been overwritten, and your version is
        still here.
      </p>
      {fault}
      <div class="row actions">
        <Button look="primary" onClick={() => act(saveAsCopy)}>
          Save mine as a copy
        </Button>
        <Button onClick={() => act(takeTheirs)}>Drop mine and open theirs</Button>
        <Button onClick={() => act(overwriteTheirs)}>Overwrite theirs</Button>
      </div>
    </Dialog>
  );
}

export function Dialogs(): VNode | null {
  const Open =
    dialog.value &&
    { new: NewStudyDialog, studies: StudiesDialog, json: JsonDialog, conflict: ConflictDialog, list: ListDialog }[
      dialog.value
    ];
  return Open ? <Open /> : null;
}

/** Asks for the token, then reloads the page. The study and the view survive the reload. */
export function TokenForm(): VNode {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    token.value = (event.target as HTMLFormElement).querySelector("input")!.value.trim();
    location.reload();
  };
  return (
    <form class="fields" onSubmit={submit}>
      <label class="field wide">
        <span class="field-head">This server asks for its access token</span>
        <span class="input">
          <input type="password" required autofocus pattern="[ -~]+" />
        </span>
      </label>
      {token.peek() !== "" && (
        <p class="fault wide" role="alert">
          That token was not accepted.
        </p>
      )}
      <button class="button primary wide">Open the map</button>
    </form>
  );
}
