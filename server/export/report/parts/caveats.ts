import type { Caveat, Effect } from "../../../../terrain/caveat.js";
import { fieldLabel } from "../../../study/field-labels.js";
import type { Study } from "../../../study/schema.js";
import { listed } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, section } from "../page.js";

export const EFFECT_HEADINGS: Record<Effect, string> = {
  "may-understate": "May understate the interference",
  "may-overstate": "May overstate the interference",
  note: "Notes",
};

/** The list of the caveats that have one effect, if there are any. One that several radars share is given once. */
export function caveatList(caveats: readonly Caveat[], effect: Effect, { radars }: Study): Markup | undefined {
  const groups = new Map<string, { names: string[]; text: string; field?: string }>();
  for (const { code, message, field } of caveats.filter((one) => one.effect === effect)) {
    // A caveat about a radar opens with its name.
    const name = radars.find((radar) => message.startsWith(`${radar.name}: `))?.name;
    const text = name === undefined ? message : message.slice(name.length + 2);
    const key = `${code} ${text}`;
    const group = groups.get(key) ?? { names: [], text, field };
    if (name !== undefined) group.names.push(name);
    groups.set(key, group);
  }
  const items = [...groups.values()].map(({ names, text, field }): Content => [
    names.length > 0 && markup`<b>${listed(names, Infinity)}:</b> `,
    text,
    field !== undefined && markup` <i>(${fieldLabel(field)})</i>`,
  ]);
  return items.length === 0 ? undefined : bullets(items);
}

/** The notes are folded on a screen. The style sheet unfolds them for printing. */
export function caveatsSection(caveats: readonly Caveat[], study: Study): Markup {
  const inView = (["may-understate", "may-overstate"] as const).map((effect) => {
    const list = caveatList(caveats, effect, study);
    return list && markup`<div class="${effect}"><h3>${EFFECT_HEADINGS[effect]}</h3>${list}</div>\n`;
  });
  const notes = caveatList(caveats, "note", study);
  return section(
    "Caveats",
    caveats.length === 0 && markup`<p>There are none.</p>`,
    inView,
    notes && markup`<details class="notes"><summary>${EFFECT_HEADINGS.note}</summary>${notes}</details>\n`,
  );
}

/** A pointer to the caveats, for the finding at the top of the report, which may be the only part that is read. */
export function caveatsPointer(caveats: readonly Caveat[]): Content {
  if (caveats.some(({ effect }) => effect === "may-understate"))
    return markup`<b>The interference may be understated: read the caveats below before deciding.</b>`;
  return caveats.length > 0 && "Read the caveats below before deciding.";
}
