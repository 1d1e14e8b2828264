import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { counted } from "../../server/study/figures.js";
import { type MeaningName, MEANINGS } from "../../server/study/sites/layouts/meanings.js";
import type { ColumnReading } from "../../server/study/sites/read-list.js";
import type { SiteFault } from "../../server/study/sites/site-faults.js";
import { fileStem, saveFile } from "../lib/files.js";
import { applyLayout, changeColumn, changeLayout, preview } from "../state/list-preview.js";
import { importSites } from "../state/review.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Dialog } from "../ui/containers.js";
import { CaveatList } from "./caveat-list.js";
import { closeDialog, useDialogAction } from "./dialog-action.js";

const MOST_FAULTS = 8;
const OTHER_MEANINGS = { unit: "Units of another column", rule: "Says which rows count", unread: "Not read" };

const titleOf = ({ heading, number }: ColumnReading): string => (/\D/.test(heading) ? heading : `Column ${number}`);

function UnitChoice({ column, all }: { column: ColumnReading; all: ColumnReading[] }): VNode | null {
  const { means = "ignore", unit = "", unitColumn } = column;
  const units = means in MEANINGS ? MEANINGS[means as MeaningName].units : undefined;
  if (units === undefined) return null;
  const sources = all.filter((other) => other.means === undefined || other.means === "unit");
  const choose = (value: string): void => {
    const source = sources.find(({ number }) => value === `column ${number}`);
    changeColumn(column, { unit: source || value === "" ? undefined : value, unitColumns: source && [source.name] });
  };
  return (
    <select
      aria-label={`Unit of ${titleOf(column)}`}
      value={unitColumn === undefined ? unit : `column ${unitColumn}`}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      <option value="">Not stated</option>
      {Object.keys(units).map((name) => name !== "" && <option key={name}>{name}</option>)}
      {sources.map((source) => (
        <option key={source.number} value={`column ${source.number}`}>
          From {titleOf(source)}
        </option>
      ))}
    </select>
  );
}

function ColumnRow({
  column,
  all,
  isFaulty,
}: {
  column: ColumnReading;
  all: ColumnReading[];
  isFaulty: boolean;
}): VNode {
  const { means = "unread", farEnd = false, examples } = column;
  const title = titleOf(column);
  return (
    <tr class={isFaulty ? "unsound" : ""}>
      <th scope="row">{title}</th>
      <td class="hint">{examples.join(" · ")}</td>
      <td>
        <select
          aria-label={`Meaning of ${title}`}
          value={means}
          onChange={({ currentTarget }) => changeColumn(column, { means: currentTarget.value as MeaningName })}
        >
          {means in OTHER_MEANINGS && (
            <option value={means}>{OTHER_MEANINGS[means as keyof typeof OTHER_MEANINGS]}</option>
          )}
          {Object.entries(MEANINGS).map(([name, { label }]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
      </td>
      <td>
        <UnitChoice column={column} all={all} />
      </td>
      <td>
        {means in MEANINGS && means !== "ignore" && (
          <input
            type="checkbox"
            aria-label={`${title} is for the far end`}
            checked={farEnd}
            onChange={() => changeColumn(column, { farEnd: !farEnd })}
          />
        )}
      </td>
    </tr>
  );
}

function Faults({ faults }: { faults: SiteFault[] }): VNode {
  return (
    <div class="alert" role="alert">
      <strong>The list cannot be imported yet</strong>
      {faults.slice(0, MOST_FAULTS).map(({ row, column, message }, index) => (
        <p key={index}>
          Row {row}
          {column !== "" && `, "${column}"`}: {message.replace(/,? (in|or give) a layout$/, " in the table above")}.
        </p>
      ))}
      {faults.length > MOST_FAULTS && <p>And {counted(faults.length - MOST_FAULTS, "more fault")}.</p>}
    </div>
  );
}

export function ListDialog(): VNode {
  const { act, fault } = useDialogAction();
  const { file, list, failure, isReading } = preview.value!;
  const { layout, columns, sites, faults, caveats } = list;
  const isSound = !isReading && failure === undefined && faults.length === 0 && sites.length > 0;
  const saveLayout = (): void =>
    saveFile(
      new Blob([`${JSON.stringify(layout, null, 2)}\n`], { type: "application/json" }),
      `${fileStem(file.name.replace(/\.\w+$/, ""))}.layout.json`,
    );
  const openLayout = async (saved: File): Promise<void> => {
    const { parseJson } = await import("../../server/study/parse-json.js");
    await applyLayout(parseJson((await saved.text()).replace(/^\uFEFF/, ""), saved.name));
  };
  return (
    <Dialog title={`How ${file.name} is read`} onClose={closeDialog}>
      <p class="hint">
        {layout.name !== undefined && `It is read as ${layout.name}. `}Check each column. What the list does not give
        comes from the Transmitter tab.
      </p>
      {columns.length > 0 && (
        <div class="list-columns" aria-busy={isReading}>
          <table>
            <thead>
              <tr>
                {["Column", "First values", "Meaning", "Unit", "Far end"].map((heading) => (
                  <th key={heading}>{heading}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {columns.map((column) => (
                <ColumnRow
                  key={column.number}
                  column={column}
                  all={columns}
                  isFaulty={faults.some((one) => one.column !== "" && one.column === column.heading)}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div class="row list-options">
        <label class="row">
          CRS
          <span class="input">
            <input
              placeholder="WGS 84, or such as EPSG:27700"
              defaultValue={layout.crs}
              key={layout.crs}
              onChange={({ currentTarget }) => changeLayout({ crs: currentTarget.value.trim() || undefined })}
            />
          </span>
        </label>
        {columns.some(({ farEnd }) => farEnd) && (
          <label class="row">
            <input
              type="checkbox"
              checked={layout.bothEndsTransmit ?? false}
              onChange={({ currentTarget }) => changeLayout({ bothEndsTransmit: currentTarget.checked })}
            />
            Both ends of every link transmit
          </label>
        )}
      </div>
      {fault}
      {failure && (
        <p class="alert" role="alert">
          {failure.message}
        </p>
      )}
      {!failure && faults.length > 0 && <Faults faults={faults} />}
      {!failure && faults.length === 0 && caveats.length > 0 && <CaveatList caveats={caveats} />}
      <div class="row actions">
        <Button look="primary" disabled={!isSound} onClick={() => act(() => importSites(list))}>
          {isSound ? `Import ${counted(sites.length, "site")}` : "Import"}
        </Button>
        <Button onClick={closeDialog}>Cancel</Button>
        <span class="grow" />
        <Button icon={Download} look="quiet" onClick={saveLayout}>
          Save the layout
        </Button>
        <FileButton accept=".json" look="quiet" onFiles={([saved]) => act(() => openLayout(saved), false)}>
          Use a saved layout
        </FileButton>
      </div>
    </Dialog>
  );
}
