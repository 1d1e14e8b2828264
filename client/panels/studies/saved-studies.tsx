import { useSignal } from "@preact/signals";
import { Copy, History } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { SavedStudy, StudyVersion } from "../../../server/http/api-types.js";
import { call } from "../../api/http.js";
import { discardCopy, newDraft, openDocument, origin, type Origin, unsavedCopies } from "../../state/document.js";
import { examples } from "../../state/server.js";
import {
  deleteStudy,
  duplicateStudy,
  exportStudy,
  importStudy,
  listStudies,
  openStudy,
  readStudy,
  savedStudies,
} from "../../state/studies.js";
import { Button, FileButton } from "../../ui/buttons.js";
import { type Acting, Row, when } from "./row.js";
import { useList } from "./use-list.js";

const isOpen = ({ kind, id }: Origin): boolean => origin.value.kind === kind && origin.value.id === id;

function Versions({ saved: { id, name, etag }, act }: Acting & { saved: SavedStudy }): VNode {
  const route = `studies/${encodeURIComponent(id)}`;
  const { list } = useList<StudyVersion[]>(`${route}/versions`, act, etag);
  const textOf = async (version: number): Promise<string> => (await call(`${route}/versions/${version}`)).text();
  const look = async (version: number): Promise<void> =>
    openDocument(newDraft(), await readStudy(await textOf(version)), undefined);
  const restore = async (version: number): Promise<void> => {
    await call(route, { method: "PUT", body: await textOf(version), headers: { "If-Match": etag } }).finally(
      listStudies,
    );
    if (isOpen({ kind: "study", id })) await openStudy({ kind: "study", id });
  };
  if (list?.length === 0) return <p class="hint">It has no earlier version.</p>;
  return (
    <ul class="list" aria-label={`Earlier versions of ${name}`}>
      {list?.map(({ version, modified }) => (
        <Row key={version} name={`Version ${version}`} note={when(modified)} onOpen={() => act(() => look(version))}>
          <Button onClick={() => act(() => restore(version), false)}>Restore</Button>
        </Row>
      ))}
    </ul>
  );
}

function SavedRow({ saved, act }: Acting & { saved: SavedStudy }): VNode {
  const history = useSignal(false);
  return (
    <Row
      name={saved.name}
      note={when(saved.modified)}
      onOpen={() => act(() => openStudy({ kind: "study", id: saved.id }))}
      onDelete={() => act(() => deleteStudy(saved), false)}
      deleteText="Move to Deleted"
      below={history.value && <Versions saved={saved} act={act} />}
    >
      <Button
        icon={History}
        label={`Earlier versions of ${saved.name}`}
        pressed={history.value}
        onClick={() => (history.value = !history.value)}
      />
      <Button icon={Copy} label={`Duplicate ${saved.name}`} onClick={() => act(() => duplicateStudy(saved), false)} />
    </Row>
  );
}

export function SavedStudies({ act }: Acting): VNode {
  const copies = useSignal(unsavedCopies());
  useEffect(() => act(listStudies, false), []);
  const open = (from: Origin) => () => act(() => openStudy(from));
  const discard = (of: Origin): void => {
    discardCopy(of);
    copies.value = unsavedCopies();
  };
  return (
    <>
      <h3>Saved on the server</h3>
      {savedStudies.value?.length === 0 && (
        <p class="hint">None yet. A saved study has an address that you can share.</p>
      )}
      <ul class="list" aria-label="Saved on the server">
        {savedStudies.value?.map((saved) => (
          <SavedRow key={saved.id} saved={saved} act={act} />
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
    </>
  );
}
