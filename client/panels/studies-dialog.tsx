import { useSignal } from "@preact/signals";
import { Copy, Trash2 } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { discardCopy, origin, type Origin, unsavedCopies } from "../state/document.js";
import { examples } from "../state/server.js";
import {
  deleteStudy,
  duplicateStudy,
  exportStudy,
  importStudy,
  listStudies,
  openStudy,
  savedStudies,
} from "../state/studies.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";
import { closeDialog, useDialogAction } from "./dialog-action.js";

const when = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
const isOpen = ({ kind, id }: Origin): boolean => origin.value.kind === kind && origin.value.id === id;

interface RowProps {
  name: string;
  note?: string;
  onOpen: () => void;
  onDelete?: () => void;
  children?: ComponentChildren;
}

function Row({ name, note, onOpen, onDelete, children }: RowProps): VNode {
  const asking = useSignal(false);
  return (
    <li class="row tight">
      <button type="button" class="menu-item" onClick={onOpen}>
        {name} <span>{note}</span>
      </button>
      {children}
      {onDelete && (
        <Button
          icon={Trash2}
          label={`Delete ${name}`}
          pressed={asking.value}
          onClick={() => (asking.value = !asking.value)}
        />
      )}
      {asking.value && <Button onClick={onDelete!}>Delete for good</Button>}
    </li>
  );
}

export function StudiesDialog(): VNode {
  const { act, fault } = useDialogAction();
  const copies = useSignal(unsavedCopies());
  useEffect(() => act(listStudies, false), []);
  const open = (from: Origin) => () => act(() => openStudy(from));
  const discard = (of: Origin): void => {
    discardCopy(of);
    copies.value = unsavedCopies();
  };
  return (
    <Dialog title="Studies" onClose={closeDialog}>
      {fault}
      <h3>Saved on the server</h3>
      {savedStudies.value?.length === 0 && (
        <p class="hint">None yet. A saved study has an address that you can share.</p>
      )}
      <ul class="list" aria-label="Saved on the server">
        {savedStudies.value?.map((saved) => (
          <Row
            key={saved.id}
            name={saved.name}
            note={when(saved.modified)}
            onOpen={open({ kind: "study", id: saved.id })}
            onDelete={() => act(() => deleteStudy(saved), false)}
          >
            <Button
              icon={Copy}
              label={`Duplicate ${saved.name}`}
              onClick={() => act(() => duplicateStudy(saved), false)}
            />
          </Row>
        ))}
      </ul>
      {copies.value.length > 0 && <h3>Unsaved, in this browser</h3>}
      <ul class="list" aria-label="Unsaved, in this browser">
        {copies.value.map(({ origin: from, study, modified }) => (
          <Row
            key={from.id}
            name={String(study.name ?? "Untitled study")}
            note={isOpen(from) ? "open now" : when(modified)}
            onOpen={open(from)}
            onDelete={isOpen(from) ? undefined : () => discard(from)}
          />
        ))}
      </ul>
      <h3>Start from an example</h3>
      <ul class="list" aria-label="Examples">
        {examples.value.map(({ id, name }) => (
          <Row key={id} name={name} onOpen={open({ kind: "example", id })} />
        ))}
      </ul>
      <div class="row actions">
        <FileButton accept=".json" onFiles={([file]) => act(() => importStudy(file))}>
          Import a study file
        </FileButton>
        <Button onClick={exportStudy}>Export this study</Button>
      </div>
    </Dialog>
  );
}
