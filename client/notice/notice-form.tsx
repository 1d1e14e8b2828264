import type { VNode } from "preact";

export function NoticeForm(): VNode {
  return <div class="form" />;
}
