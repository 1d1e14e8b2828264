import { useSignal } from "@preact/signals";
import { ChevronRight, type LucideIcon, X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./buttons.js";

interface Titled {
  title: string;
  children: ComponentChildren;
}

export function Section({ title, children }: Titled): VNode {
  return (
    <section class="section">
      <h2>{title}</h2>
      <div class="fields">{children}</div>
    </section>
  );
}

/** `note` says what is inside while it is shut. */
export function Fold({ title, note, children }: Titled & { note?: string | false }): VNode {
  return (
    <details class="fold">
      <summary>
        <ChevronRight size={14} />
        {title}
        {note && <span class="note">{note}</span>}
      </summary>
      <div class="fields">{children}</div>
    </details>
  );
}

/** A button with a panel under it, which a click elsewhere or Escape shuts. */
export function Menu({ title, icon: Icon, look, children }: Titled & { icon: LucideIcon; look?: string }): VNode {
  const open = useSignal(false);
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const leave = ({ target }: Event): void => {
      if (!box.current!.contains(target as Node)) open.value = false;
    };
    const listening = new AbortController();
    for (const type of ["pointerdown", "focusin"]) addEventListener(type, leave, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  const escape = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || !open.value) return;
    event.stopPropagation();
    open.value = false;
    box.current!.querySelector("button")!.focus();
  };
  return (
    <div class="menu" ref={box} onKeyDown={escape}>
      <button
        type="button"
        class={`button ${look ?? ""}`}
        aria-expanded={open.value}
        onClick={() => (open.value = !open.value)}
      >
        <Icon size={16} />
        {title}
      </button>
      {open.value && (
        <div class="menu-panel" role="group" aria-label={title}>
          {children}
        </div>
      )}
    </div>
  );
}

export function Dialog({ title, onClose, children }: Titled & { onClose: () => void }): VNode {
  const box = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = box.current!;
    const opener = document.activeElement as HTMLElement | null;
    element.showModal();
    return () => {
      element.close();
      opener?.focus();
    };
  }, []);
  return (
    <dialog ref={box} aria-label={title} onCancel={onClose}>
      <div class="row spread">
        <h2>{title}</h2>
        <Button icon={X} label="Close" onClick={onClose} />
      </div>
      {children}
    </dialog>
  );
}
