import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { CASE_KEYS, CASE_LABELS, type CaseDetails, LONGEST_DETAIL } from "../../server/study/sites/case-details.js";
import { caseDetails } from "../state/review.js";
import { Fold } from "../ui/containers.js";
import { useTyping } from "../ui/use-typing.js";

function CaseField({ name }: { name: keyof CaseDetails }): VNode {
  const id = useId();
  const typing = useTyping(caseDetails.value[name] ?? "", (text) => {
    caseDetails.value = { ...caseDetails.value, [name]: text };
  });
  return (
    <div class="field">
      <div class="field-head">
        <label for={id}>{CASE_LABELS[name]}</label>
      </div>
      <input id={id} class="input" type="text" maxLength={LONGEST_DETAIL} {...typing} />
    </div>
  );
}

export function CaseFields(): VNode {
  return (
    <Fold title="The case, for the report" note={caseDetails.value.caseReference}>
      {CASE_KEYS.map((name) => (
        <CaseField key={name} name={name} />
      ))}
    </Fold>
  );
}
