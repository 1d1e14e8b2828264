import { ChevronsDownUp, ChevronsUpDown } from "lucide-preact";
import type { VNode } from "preact";
import { ModelForm } from "../forms/model-form.js";
import { RadarForm } from "../forms/radar-form.js";
import { ReviewForm } from "../forms/review-form.js";
import { TerrainForm } from "../forms/terrain-form.js";
import { TransmitterForm } from "../forms/transmitter-form.js";
import { NetworkForm } from "../network/network-form.js";
import { NoticeForm } from "../notice/notice-form.js";
import { faults } from "../state/check.js";
import { tabOf } from "../state/reveal.js";
import { opening } from "../state/study.js";
import { sidebarOpen, tab, type Tab } from "../state/view.js";
import { Button } from "../ui/buttons.js";

const TABS: [Tab, string, () => VNode][] = [
  ["radar", "Radars", RadarForm],
  ["transmitter", "Transmitter", TransmitterForm],
  ["terrain", "Terrain", TerrainForm],
  ["model", "Model", ModelForm],
  ["notice", "Notice", NoticeForm],
  ["review", "Review", ReviewForm],
  ["network", "Network", NetworkForm],
];

export function Sidebar(): VNode {
  const index = Math.max(
    0,
    TABS.findIndex(([name]) => name === tab.value),
  );
  const [shown, , Form] = TABS[index];
  const choose = (name: Tab): void => {
    tab.value = name;
    sidebarOpen.value = true;
  };
  const step = ({ key }: KeyboardEvent): void => {
    const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % TABS.length, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    choose(TABS.at(next)![0]);
    document.getElementById(`tab-${tab.value}`)!.focus();
  };
  return (
    <aside class={`sidebar ${sidebarOpen.value ? "" : "shut"}`} aria-label="Study">
      <div class="tabs">
        <div role="tablist" aria-label="Parts of the study" onKeyDown={step}>
          {TABS.map(([name, title]) => (
            <button
              type="button"
              role="tab"
              key={name}
              id={`tab-${name}`}
              class={faults.value.some(({ field }) => tabOf(field) === name) ? "faulty" : ""}
              aria-selected={name === shown}
              aria-controls="tab-panel"
              tabIndex={name === shown ? 0 : -1}
              onClick={() => choose(name)}
            >
              {title}
            </button>
          ))}
        </div>
        <Button
          icon={sidebarOpen.value ? ChevronsDownUp : ChevronsUpDown}
          label={sidebarOpen.value ? "Hide the form" : "Show the form"}
          onClick={() => (sidebarOpen.value = !sidebarOpen.value)}
        />
      </div>
      <div id="tab-panel" role="tabpanel" aria-labelledby={`tab-${shown}`} key={`${shown}${opening.value}`}>
        <Form />
      </div>
    </aside>
  );
}
