import { useSignal } from "@preact/signals";
import { Trash2 } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { Button } from "../../ui/buttons.js";

/** Runs what the user asked for, and shows its error in the dialog. */
export interface Acting {
  act: (action: () => Promise<void>, thenClose?: boolean) => void;
}

export const when = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

interface RowProps {
  name: string;
  note?: string;
  /** Without it, the name is plain text. */
  onOpen?: () => void;
  /** Whether `below` is shown, if `onOpen` shows and hides it. */
  expanded?: boolean;
  onDelete?: () => void;
  /** The button that confirms the deleting. */
  deleteText?: string;
  below?: ComponentChildren;
  children?: ComponentChildren;
}

export function Row({ name, note, onOpen, expanded, onDelete, deleteText, below, children }: RowProps): VNode {
  const asking = useSignal(false);
  const title = (
    <>
      {name} <span>{note}</span>
    </>
  );
  return (
    <li class="stored">
      <div class="row tight">
        {onOpen ? (
          <button type="button" class="menu-item" aria-expanded={expanded} onClick={onOpen}>
            {title}
          </button>
        ) : (
          <div class="menu-item">{title}</div>
        )}
        {children}
        {onDelete && (
          <Button
            icon={Trash2}
            label={`Delete ${name}`}
            pressed={asking.value}
            onClick={() => (asking.value = !asking.value)}
          />
        )}
        {asking.value && <Button onClick={onDelete!}>{deleteText ?? "Delete for good"}</Button>}
      </div>
      {below && <div class="below">{below}</div>}
    </li>
  );
}
