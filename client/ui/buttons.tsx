import { type LucideIcon, Upload } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useRef } from "preact/hooks";

interface ButtonProps {
  icon?: LucideIcon;
  /** For a button that shows only its icon. */
  label?: string;
  look?: "primary" | "quiet";
  disabled?: boolean;
  pressed?: boolean;
  onClick: () => void;
  children?: ComponentChildren;
}

export function Button({ icon: Icon, label, look, disabled, pressed, onClick, children }: ButtonProps): VNode {
  const looks = children === undefined ? `icon ${look ?? "quiet"}` : (look ?? "");
  return (
    <button
      type="button"
      class={`button ${looks}`}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => onClick()}
    >
      {Icon && <Icon size={16} />}
      {children}
    </button>
  );
}

interface FileButtonProps {
  children: string;
  accept?: string;
  multiple?: boolean;
  look?: ButtonProps["look"];
  onFiles: (files: File[]) => void;
}

export function FileButton({ children, accept, multiple, look, onFiles }: FileButtonProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const chosen = (): void => {
    const files = [...input.current!.files!];
    // Cleared, so that choosing the same file again, after correcting it, fires another change event.
    input.current!.value = "";
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <Button icon={Upload} look={look} onClick={() => input.current!.click()}>
        {children}
      </Button>
      <input ref={input} type="file" hidden accept={accept} multiple={multiple} onChange={chosen} />
    </>
  );
}

interface SegmentsProps<Value> {
  label: string;
  value: Value;
  options: [Value, string][];
  onChoose: (value: Value) => void;
}

export function Segments<Value>({ label, value, options, onChoose }: SegmentsProps<Value>): VNode {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button type="button" key={text} aria-pressed={option === value} onClick={() => onChoose(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}
