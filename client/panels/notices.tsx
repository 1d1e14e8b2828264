import { X } from "lucide-preact";
import type { VNode } from "preact";
import { dismiss, notices } from "../state/notices.js";
import { Button } from "../ui/buttons.js";

export function Notices(): VNode {
  return (
    <>
      {notices.value.map((notice) => (
        <div key={notice.text} class={`prompt ${notice.kind}`} role={notice.kind === "error" ? "alert" : "status"}>
          <span>{notice.text}</span>
          {notice.kind === "error" && <Button icon={X} label="Dismiss" onClick={() => dismiss(notice)} />}
        </div>
      ))}
    </>
  );
}
