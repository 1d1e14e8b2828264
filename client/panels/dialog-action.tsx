import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { failureOf } from "../api/http.js";
import { dialog } from "../state/view.js";

export const closeDialog = (): void => (dialog.value = undefined);

interface DialogAction {
  act: (action: () => Promise<void>, thenClose?: boolean) => void;
  /** The action's error, to show inside the dialog: a notice would be hidden behind it. */
  fault: VNode | false;
}

export function useDialogAction(): DialogAction {
  const message = useSignal("");
  return {
    act: (action, thenClose = true) => {
      message.value = "";
      action().then(
        () => thenClose && closeDialog(),
        (error: unknown) => (message.value = failureOf(error).message),
      );
    },
    fault: message.value !== "" && (
      <p class="alert" role="alert">
        {message.value}
      </p>
    ),
  };
}
