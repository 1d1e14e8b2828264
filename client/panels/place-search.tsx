import { useSignal, useSignalEffect } from "@preact/signals";
import { Search } from "lucide-preact";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import type { TownsAnswer } from "../../server/http/routes/places.js";
import { fixed } from "../../server/study/figures.js";
import { callJson, failureOf } from "../api/http.js";
import { placeText } from "../lib/format.js";
import { parsePlace } from "../lib/parse.js";
import type { Place } from "../state/view.js";

const PAUSE_MS = 120;

interface Found {
  /** The text that was searched for. */
  text: string;
  places: (Place & { population?: number })[];
  /** Why there are none. */
  excuse?: string;
}

async function search(text: string, signal: AbortSignal): Promise<Found> {
  const position = parsePlace(text);
  if (position) return { text, places: [{ label: placeText(position), position }] };
  const { towns } = await callJson<TownsAnswer>("towns/search", { query: { name: text, most: "8" }, signal });
  const excuse = /\d/.test(text)
    ? "Type a latitude, then a longitude, such as 37.6, -104.9."
    : "No town starts with that. Try a larger one nearby, or type a latitude and a longitude.";
  return { text, places: towns, excuse };
}

/** Finds a town by its name, or reads a latitude and a longitude. */
export function PlaceSearch({ label, onChoose }: { label: string; onChoose: (place: Place) => void }): VNode {
  const id = useId();
  const text = useSignal("");
  const open = useSignal(false);
  const found = useSignal<Found | undefined>(undefined);
  const active = useSignal(0);
  /** Set if Enter came before the answer. */
  const takesFirst = useSignal(false);
  const choose = (place: Place): void => {
    open.value = false;
    text.value = place.label;
    onChoose(place);
  };
  useSignalEffect(() => {
    const wanted = text.value;
    if (!open.value || wanted.trim() === "") return void (found.value = undefined);
    const request = new AbortController();
    const show = (answer: Found): void => {
      if (request.signal.aborted) return;
      [found.value, active.value] = [answer, 0];
      if (takesFirst.value && answer.places.length > 0) choose(answer.places[0]);
    };
    const fail = (error: unknown): void => show({ text: wanted, places: [], excuse: failureOf(error).message });
    const timer = setTimeout(() => void search(wanted, request.signal).then(show, fail), PAUSE_MS);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  });
  const places = found.value?.places ?? [];
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: places.length - 1 }[event.key];
    if (!open.value || (step === undefined && event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    if (step !== undefined) active.value = (active.value + step) % Math.max(1, places.length);
    else if (event.key === "Escape") open.value = false;
    else if (found.value?.text !== text.value) takesFirst.value = true;
    else if (places.length > 0) choose(places[active.value]);
  };
  return (
    <div class="place-search">
      <div class="input">
        <Search size={15} />
        <input
          type="text"
          role="combobox"
          aria-label={label}
          aria-autocomplete="list"
          aria-controls={id}
          aria-expanded={places.length > 0}
          aria-activedescendant={places.length > 0 ? `${id}-${active.value}` : undefined}
          placeholder="Town, or latitude, longitude"
          autocomplete="off"
          spellcheck={false}
          maxLength={200}
          value={text.value}
          onInput={({ currentTarget }) =>
            ([text.value, open.value, takesFirst.value] = [currentTarget.value, true, false])
          }
          onFocus={({ currentTarget }) => currentTarget.select()}
          onBlur={() => (open.value = false)}
          onKeyDown={onKeyDown}
        />
      </div>
      {/* A press on the list must not take the focus, which would shut the list before the click. */}
      <div class="menu-panel" hidden={found.value === undefined} onMouseDown={(event) => event.preventDefault()}>
        <ul id={id} role="listbox" aria-label="Places" hidden={places.length === 0}>
          {places.map((place, index) => (
            <li
              key={index}
              id={`${id}-${index}`}
              role="option"
              class="menu-item"
              aria-selected={index === active.value}
              onClick={() => choose(place)}
            >
              {place.label} <span>{place.population ? `pop. ${fixed(place.population, 0)}` : ""}</span>
            </li>
          ))}
        </ul>
        {places.length === 0 && (
          <p class="hint menu-note" role="status">
            {found.value?.excuse}
          </p>
        )}
      </div>
    </div>
  );
}
