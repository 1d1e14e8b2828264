import { ArrowLeft, ListPlus, X } from "lucide-preact";
import type { VNode } from "preact";
import { fixed } from "../../server/study/figures.js";
import { withoutField } from "../forms/field-frame.js";
import { besides } from "../lib/caveats.js";
import { distanceText, limitFigure, placeText, signed } from "../lib/format.js";
import { intervalText, percentFigure } from "../network/words.js";
import { answer, type Path, pathRadar, probe, shownPath } from "../state/path.js";
import { addSite } from "../state/review.js";
import { study } from "../state/study.js";
import { moving } from "../state/view.js";
import { finalResult, result } from "../state/zones.js";
import { Button } from "../ui/buttons.js";
import { CaveatList } from "./caveat-list.js";
import { ProfileChart } from "./profile-chart.js";
import { CopernicusOffer } from "./run-status.js";

function Budget({ lines = [] }: Path): VNode {
  return (
    <div class="budget" tabIndex={0} role="group" aria-label="Link budget">
      <table>
        <tbody>
          {lines.map(({ label, value, unit, total, limit }) => (
            <tr key={label} class={total ? "total" : ""}>
              <th scope="row">{label}</th>
              <td>{limit ? limitFigure(value) : unit === "dBm" ? fixed(value, 1) : signed(value, 1)}</td>
              <td>{unit}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Verdict({ marginDb, pulsed }: Path): VNode {
  if (marginDb >= 0) return <span class="badge pass">{fixed(marginDb, 1)} dB under the criterion</span>;
  return (
    <span class="badge fail">
      {fixed(-marginDb, 1)} dB over the criterion{pulsed && ", at the pulses' peak"}
    </span>
  );
}

export function PathPanel(): VNode {
  const [asked, reply, path] = [probe.value!, answer.value, shownPath()];
  const outdated = reply !== undefined && (reply.probe !== asked || reply.of !== study.value || moving.value);
  const paths = reply?.report?.paths ?? [];
  // Leave out the caveats that the result card already shows.
  const caveats = besides(reply?.report?.caveats ?? [], finalResult.value?.summary.caveats ?? []);
  const leavesOutSites = path && !asked.site && result.value?.summary.radars.some(({ existingSites }) => existingSites);
  const close = (): void => (probe.value = undefined);
  return (
    <section
      class={`drawer ${outdated ? "outdated" : ""}`}
      aria-label="Path"
      aria-busy={reply === undefined || outdated}
    >
      <div class="drawer-head">
        {asked.site && <Button icon={ArrowLeft} label="Back to the sites" onClick={close} />}
        <h2>{asked.site?.name ?? placeText(asked.at)}</h2>
        {outdated ? <span class="badge stale">Stale</span> : path && <Verdict {...path} />}
        <p class="hint grow">
          {path &&
            `${distanceText(path.distanceKm)} at ${fixed(path.azimuthDeg, 0)}° from ${path.radar} · ${path.lineOfSight ? "line of sight" : `obstructed, ${path.mechanism}`}`}
        </p>
        {paths.length > 1 && (
          <select
            aria-label="Path to which radar"
            value={path?.radar}
            onChange={({ currentTarget }) => (pathRadar.value = currentTarget.value)}
          >
            {paths.map(({ radar, iOverNDb }) => (
              <option key={radar} value={radar}>
                {radar}: {signed(iOverNDb, 1)} dB
              </option>
            ))}
          </select>
        )}
        {path && !asked.site && (
          <Button look="quiet" icon={ListPlus} onClick={() => addSite(asked.at)}>
            Add to review
          </Button>
        )}
        <Button icon={X} label="Close the path" onClick={close} />
      </div>
      {leavesOutSites && (
        <p class="drawer-warning">
          This is the transmitter alone; the zone also allows for the existing sites. Add it to the review for the sum.
        </p>
      )}
      {path && (
        <p class="time-share hint" role="status">
          {path.timeShare && !outdated ? (
            <>
              With weather, scan and hopping together, it is over the limit for{" "}
              <b>{percentFigure(path.timeShare.overLimitPercent)}&nbsp;%</b> of the time ({intervalText(path.timeShare)}
              ).
            </>
          ) : asked.timeShare ? (
            "Drawing the weather, the scan and the hops…"
          ) : (
            <button type="button" class="link" onClick={() => (probe.value = { ...asked, timeShare: true })}>
              For how much of the time is it over the limit?
            </button>
          )}
        </p>
      )}
      <CaveatList caveats={caveats} />
      <div class="drawer-body">
        {reply === undefined && <p class="hint">Tracing the path…</p>}
        {reply?.failure && (
          <div class="alert" role="alert">
            <strong>No path can be traced from here</strong>
            <p>{withoutField(reply.failure.message, reply.failure.field)}</p>
            {reply.failure.code === "missing-terrain" && <CopernicusOffer />}
          </div>
        )}
        {path?.profile && (
          <ProfileChart profile={path.profile} radar={path.radar} site={reply!.probe.site?.name ?? "Transmitter"} />
        )}
        {path && <Budget {...path} />}
      </div>
    </section>
  );
}
