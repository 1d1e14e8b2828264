import type { VNode } from "preact";
import type { StudyVersion } from "../../../server/http/api-types.js";
import { call } from "../../api/http.js";
import { Button } from "../../ui/buttons.js";
import { type Acting, Row, when } from "./row.js";
import { useList } from "./use-list.js";

export function DeletedStudies({ act }: Acting): VNode {
  const { list, change } = useList<StudyVersion[]>("deleted-studies", act);
  const route = (id: string): string => `deleted-studies/${encodeURIComponent(id)}`;
  return (
    <>
      <h3>Deleted studies</h3>
      <p class="hint">
        {list?.length === 0 && "None. "}A deleted study stays here, with its earlier versions, until you delete it for
        good.
      </p>
      <ul class="list" aria-label="Deleted studies">
        {list?.map(({ id, name, modified }) => (
          <Row
            key={id}
            name={name}
            note={`saved ${when(modified)}`}
            onDelete={() => change(() => call(route(id), { method: "DELETE" }))}
          >
            <Button onClick={() => change(() => call(`${route(id)}/restore`, { method: "POST" }))}>Restore</Button>
          </Row>
        ))}
      </ul>
    </>
  );
}
