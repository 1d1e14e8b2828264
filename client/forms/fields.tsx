// Controls bound to one key of the study. An empty control shows the default, which is not written into the study.
import type { VNode } from "preact";
import { sameJson, valueAt } from "../lib/key-path.js";
import { parseQuantity } from "../lib/units.js";
import { effective, resolved } from "../state/check.js";
import { edit, written } from "../state/study.js";
import { useTyping } from "../ui/use-typing.js";
import { type Codec, NUMBER, shownAs } from "./codecs.js";
import { FieldFrame, type FieldProps, tableStanding } from "./field-frame.js";

interface InputProps extends FieldProps {
  unit?: string;
  codec?: Codec;
  /** What it means to leave it empty, where there is no default to show. */
  empty?: string;
  /** Text to show in place of the default, where the default is not a single value. */
  defaultText?: string;
  /** How much an arrow key changes the value. */
  step?: number;
  /** In place of writing the value at `path`. */
  onTake?: (value: unknown) => void;
}

export function Input({ unit, codec = NUMBER, empty, defaultText, step = 1, onTake, ...field }: InputProps): VNode {
  const value = written(field.path);
  const fallback =
    tableStanding(field.path).table ?? (value === undefined ? valueAt(resolved.value, field.path) : undefined);
  const usual = fallback === undefined ? empty : shownAs(codec, fallback);
  const take = onTake ?? ((next: unknown): void => edit({ [field.path]: next }));
  const typing = useTyping(
    shownAs(codec, value),
    // Text that cannot be parsed goes into the study too, so that it is kept and the old zone shows as stale.
    (text) => take(text.trim() === "" ? undefined : (codec.parse(text, unit) ?? text)),
    {
      takesEarly: (text) => codec === NUMBER && parseQuantity(text, unit) !== undefined,
      stepped: (text, steps) =>
        codec === NUMBER
          ? shownAs(NUMBER, (parseQuantity(text || (usual ?? ""), unit) ?? 0) + steps * step)
          : undefined,
    },
  );
  const shared = { ...typing, placeholder: defaultText ?? usual, spellcheck: false, autocomplete: "off" };
  return (
    <FieldFrame {...field} wide={field.wide ?? codec.rows} fault={typeof value === "string" ? codec.advice : undefined}>
      {(control) =>
        codec.rows ? (
          <textarea {...control} {...shared} rows={4} />
        ) : (
          <div class={`input ${fallback === undefined ? "" : "defaulted"}`}>
            <input {...control} {...shared} type="text" aria-label={unit && `${field.label}, ${unit}`} />
            {unit && <span aria-hidden="true">{unit}</span>}
          </div>
        )
      }
    </FieldFrame>
  );
}

interface SelectProps<Value> extends FieldProps {
  options: [Value, string][];
  /** In place of the value at `path`. */
  value?: Value;
  onChoose?: (value: Value) => void;
}

export function Select<Value>({ options, value, onChoose, ...field }: SelectProps<Value>): VNode {
  const current = value ?? written(field.path) ?? tableStanding(field.path).table ?? effective(field.path);
  const index = options.findIndex(([option]) => sameJson(option, current));
  const choose = onChoose ?? ((next: Value): void => edit({ [field.path]: next }));
  return (
    <FieldFrame {...field}>
      {(control) => (
        <select
          {...control}
          value={index}
          onChange={({ currentTarget }) => choose(options[Number(currentTarget.value)][0])}
        >
          {index < 0 && (
            <option value={-1} disabled>
              {JSON.stringify(current) ?? "Default"}
            </option>
          )}
          {options.map(([, text], at) => (
            <option key={text} value={at}>
              {text}
            </option>
          ))}
        </select>
      )}
    </FieldFrame>
  );
}

export const YES_NO: [boolean, string][] = [
  [true, "Yes"],
  [false, "No"],
];

export function Flag(field: FieldProps): VNode {
  return <Select {...field} options={YES_NO} value={(effective(field.path) ?? false) as boolean} />;
}
