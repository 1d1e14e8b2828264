import { FilePlus, FolderOpen, PanelLeftClose, PanelLeftOpen, Redo2, Save, Undo2 } from "lucide-preact";
import type { VNode } from "preact";
import { NetworkExports } from "../network/network-exports.js";
import { showsNetwork } from "../network/run.js";
import { dirty, origin } from "../state/document.js";
import { attempt } from "../state/notices.js";
import { save } from "../state/studies.js";
import { edit, future, past, redo, studyName, undo } from "../state/study.js";
import { dialog, sidebarOpen } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { useTyping } from "../ui/use-typing.js";
import { ExportMenu } from "./export-menu.js";

export function TopBar(): VNode {
  const typing = useTyping(studyName.value, (text) => edit({ name: text.trim() || undefined }));
  const { kind } = origin.value;
  const saved = kind === "study" && !dirty.value;
  const standing = saved ? "Saved" : { example: "Example", draft: "Not saved yet", study: "Unsaved changes" }[kind];
  return (
    <header class="top-bar">
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        <span>radarzone</span>
      </h1>
      <input {...typing} class="study-name" type="text" aria-label="Study name" title="Rename the study" />
      <span class="standing" role="status" aria-label="Saving">
        {standing}
      </span>
      <span class="sidebar-switch">
        <Button
          icon={sidebarOpen.value ? PanelLeftClose : PanelLeftOpen}
          label={sidebarOpen.value ? "Hide the side panel" : "Show the side panel"}
          onClick={() => (sidebarOpen.value = !sidebarOpen.value)}
        />
      </span>
      <Button icon={Undo2} label="Undo" disabled={past.value.length === 0} onClick={undo} />
      <Button icon={Redo2} label="Redo" disabled={future.value.length === 0} onClick={redo} />
      <Button icon={FilePlus} look="quiet" onClick={() => (dialog.value = "new")}>
        New study
      </Button>
      <Button icon={FolderOpen} look="quiet" onClick={() => (dialog.value = "studies")}>
        Studies
      </Button>
      <Button icon={Save} look="quiet" onClick={() => attempt(save)}>
        Save
      </Button>
      {showsNetwork.value ? <NetworkExports /> : <ExportMenu />}
    </header>
  );
}
