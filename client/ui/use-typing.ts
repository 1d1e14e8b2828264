import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

const PAUSE_MS = 600;

interface Typing {
  value: string;
  onInput: (event: { currentTarget: { value: string } }) => void;
  onBlur: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

interface Options {
  /** Whether the text is complete enough to apply at a pause in typing, without Enter or leaving the field. */
  takesEarly?: (text: string) => boolean;
  /** The text after an arrow key: 1 for up, −1 for down, ten times that with Shift. */
  stepped?: (text: string, steps: number) => string | undefined;
}

/** Props for an input that shows `shown`, except while it is being typed in. */
export function useTyping(shown: string, take: (text: string) => void, { takesEarly, stepped }: Options = {}): Typing {
  const typed = useSignal<string | undefined>(undefined);
  const state = useRef({ timer: 0, pending: false, taken: false, take });
  state.current.take = take;
  const flush = (): void => {
    clearTimeout(state.current.timer);
    if (!state.current.pending) return;
    Object.assign(state.current, { pending: false, taken: true });
    state.current.take(typed.peek()!);
  };
  const finish = (): void => {
    flush();
    state.current.taken = false;
    typed.value = undefined;
  };
  const type = (text: string): void => {
    clearTimeout(state.current.timer);
    typed.value = text;
    state.current.pending = true;
    if (takesEarly?.(text)) state.current.timer = window.setTimeout(flush, PAUSE_MS);
  };
  // A change from elsewhere, such as a drag or an undo, replaces typed text that has already been applied.
  useLayoutEffect(() => {
    if (!state.current.taken && !state.current.pending) typed.value = undefined;
    state.current.taken = false;
  }, [shown]);
  useLayoutEffect(() => {
    addEventListener("pagehide", flush);
    return () => {
      removeEventListener("pagehide", flush);
      clearTimeout(state.current.timer);
    };
  }, []);
  return {
    value: typed.value ?? shown,
    onInput: ({ currentTarget }) => type(currentTarget.value),
    onBlur: finish,
    onKeyDown: (event) => {
      if (event.key === "Enter" && !(event.target instanceof HTMLTextAreaElement)) finish();
      if ((event.ctrlKey || event.metaKey) && event.key === "s") finish();
      const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      const next = direction && stepped?.(typed.value ?? shown, direction * (event.shiftKey ? 10 : 1));
      if (!next) return;
      event.preventDefault();
      type(next);
      finish();
    },
  };
}
