import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { faultAt } from "../forms/field-frame.js";
import { parseNumber } from "../lib/parse.js";
import { useTyping } from "../ui/use-typing.js";

interface Props {
  label: string;
  /** The value's key in the study, for the server's faults. */
  path: string;
  /** The site's own value, if it has one. */
  value: unknown;
  /** What stands in for a value that the site leaves out. */
  placeholder: string;
  disabled: boolean;
  /** Undefined empties the value. */
  onChange: (value: number | undefined) => void;
}

/** A number of a site, edited in its row of the table. It is taken on Enter, or on leaving the cell. */
export function SiteCell({ label, path, value, placeholder, disabled, onChange }: Props): VNode {
  const unread = useSignal<string | undefined>(undefined);
  const shown = typeof value === "number" ? String(Number(value.toFixed(6))) : "";
  const typing = useTyping(unread.value ?? shown, (text) => {
    const number = parseNumber(text);
    unread.value = number === undefined && text.trim() !== "" ? text : undefined;
    if (unread.value === undefined) onChange(number);
  });
  const fault = unread.value === undefined ? faultAt(path, true) : "This is not a number, so it is not used";
  return (
    <td class="value">
      <input
        class="input"
        type="text"
        inputMode="decimal"
        autocomplete="off"
        aria-label={label}
        aria-invalid={fault !== undefined}
        title={fault}
        placeholder={placeholder}
        readOnly={disabled}
        {...typing}
      />
    </td>
  );
}
