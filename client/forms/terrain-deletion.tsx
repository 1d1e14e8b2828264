import { useSignal } from "@preact/signals";
import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { FileUses, TerrainEntry } from "../../server/http/api-types.js";
import { useDialogAction } from "../panels/dialog-action.js";
import { attempt } from "../state/notices.js";
import { deleteServerFile, usesOf } from "../state/uploads.js";
import { Button } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";

const MOST_NAMED = 10;

function Users({ title, users }: { title: string; users: { id: string; name: string }[] }): VNode | null {
  if (users.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul aria-label={title}>
        {users.slice(0, MOST_NAMED).map(({ id, name }) => (
          <li key={id}>{name}</li>
        ))}
        {users.length > MOST_NAMED && <li>and {users.length - MOST_NAMED} more</li>}
      </ul>
    </>
  );
}

function Question({ file, uses, onClose }: { file: TerrainEntry; uses: FileUses; onClose: () => void }): VNode {
  const { act, fault } = useDialogAction();
  const unused = uses.studies.length + uses.results.length === 0;
  return (
    <Dialog title={`Delete ${file.name} from the server?`} onClose={onClose}>
      <p>{unused ? "No saved study or kept result uses it." : "It is in use."} Deleting it cannot be undone.</p>
      <Users title="Saved studies that use it" users={uses.studies} />
      <Users title="Kept results that will open, but cannot be run again" users={uses.results} />
      {fault}
      <div class="row actions">
        <Button look="primary" onClick={onClose}>
          Keep the file
        </Button>
        <Button onClick={() => act(() => deleteServerFile(file), false)}>Delete for good</Button>
      </div>
    </Dialog>
  );
}

/** Asks first, and names what uses the file. */
export function DeleteFileButton({ file }: { file: TerrainEntry }): VNode {
  const uses = useSignal<FileUses | undefined>(undefined);
  const ask = (): void => attempt(async () => (uses.value = await usesOf(file)));
  return (
    <>
      <Button icon={Trash2} label={`Delete ${file.name} from the server`} onClick={ask} />
      {uses.value && <Question file={file} uses={uses.value} onClose={() => (uses.value = undefined)} />}
    </>
  );
}
