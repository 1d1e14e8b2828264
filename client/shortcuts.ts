import { attempt } from "./state/notices.js";
import { probe } from "./state/path.js";
import { save } from "./state/studies.js";
import { redo, undo } from "./state/study.js";
import { dialog, tool } from "./state/view.js";

export function onShortcut(event: KeyboardEvent): void {
  if (dialog.value !== undefined) return;
  const inText = event.target instanceof Element && event.target.matches("input[type=text], textarea");
  const key = event.key?.toLowerCase();
  if (key === "escape" && !inText) (tool.value === undefined ? probe : tool).value = undefined;
  if (!event.ctrlKey && !event.metaKey) return;
  // In a text field, undo is the field's own.
  const action =
    key === "s" ? () => attempt(save) : inText ? undefined : { z: event.shiftKey ? redo : undo, y: redo }[key];
  if (action === undefined) return;
  event.preventDefault();
  action();
}
