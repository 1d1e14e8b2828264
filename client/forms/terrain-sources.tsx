import { ArrowUp, X } from "lucide-preact";
import type { VNode } from "preact";
import { counted, fixed } from "../../server/study/figures.js";
import type { DetailedSource } from "../../terrain/source.js";
import { plain } from "../lib/format.js";
import { edit } from "../state/study.js";
import { sourcePath, terrainInfo, writtenSources } from "../state/terrain.js";
import { Button } from "../ui/buttons.js";
import { Fold } from "../ui/containers.js";
import { TEXT } from "./codecs.js";
import { faultAt } from "./field-frame.js";
import { Input, Select, YES_NO } from "./fields.js";

const BUILT_IN: Record<string, [string, string] | undefined> = {
  sample: ["Sample terrain, Colorado", ""],
  "copernicus-90": ["Copernicus, 90 m", "The whole Earth, downloaded as needed"],
  "copernicus-30": ["Copernicus, 30 m", "The whole Earth, downloaded as needed"],
};

const AS_FILE: [undefined, string] = [undefined, "As the file says"];
const UNITS: [string | undefined, string][] = [
  AS_FILE,
  ["metre", "Metres"],
  ["foot", "Feet"],
  ["us-foot", "US survey feet"],
];

function describe(name: string): string {
  const files = (terrainInfo.value.files ?? []).filter(
    ({ path }) => path === name || path.startsWith(name.replace(/\/?$/, "/")),
  );
  if (files.length !== 1) return files.length === 0 ? "" : counted(files.length, "file");
  const [{ cellM, heightRangeM, gapPercent }] = files;
  const heights = heightRangeM ? `${heightRangeM.map((metres) => fixed(metres, 0)).join(" to ")} m` : "no heights";
  return `${plain(Number(cellM.north.toPrecision(2)))} m cells, ${heights}${gapPercent > 0 ? `, ${plain(gapPercent)} % gaps` : ""}`;
}

function Overrides({ path, source }: { path: string; source: DetailedSource }): VNode {
  const take = (key: keyof DetailedSource) => (value: unknown) => {
    const settings = Object.entries({ ...source, [key]: value }).filter(([, setting]) => setting !== undefined);
    edit({ [path]: settings.length === 1 ? source.path : Object.fromEntries(settings) });
  };
  return (
    <Fold title="Override the file's own settings">
      <Input path={`${path}.crs`} label="CRS" codec={TEXT} empty="as the file says" onTake={take("crs")} />
      <Select path={`${path}.heightUnit`} label="Height unit" options={UNITS} onChoose={take("heightUnit")} />
      <Input path={`${path}.nodata`} label="Gap value" empty="as the file says" onTake={take("nodata")} />
      <Select<boolean | undefined>
        path={`${path}.surfaceModel`}
        label="Has trees and roofs"
        options={[AS_FILE, ...YES_NO]}
        onChoose={take("surfaceModel")}
      />
    </Fold>
  );
}

/** A list of sources in order of priority: at each place, the first that has a value is used. */
export function SourceList({ path, onRemove }: { path: string; onRemove?: (index: number) => void }): VNode {
  const sources = writtenSources(path);
  const raise = (index: number): void =>
    edit({ [path]: sources.toSpliced(index - 1, 2, sources[index], sources[index - 1]) });
  const remove = onRemove ?? ((index: number): void => edit({ [`${path}[${index}]`]: undefined }));
  return (
    <div class="wide" data-field={path}>
      <ol class="items">
        {sources.map((source, index) => {
          const name = sourcePath(source);
          const [title, about] = BUILT_IN[name] ?? [name];
          return (
            <li key={name}>
              <div class="row tight">
                <div class="grow">
                  <strong>{title}</strong>
                  <p class="hint">{about || describe(name)}</p>
                </div>
                {index > 0 && (
                  <Button icon={ArrowUp} label={`Prefer ${title} to the one above`} onClick={() => raise(index)} />
                )}
                <Button icon={X} label={`Remove ${title} from the study`} onClick={() => remove(index)} />
              </div>
              {!BUILT_IN[name] && (
                <Overrides path={`${path}[${index}]`} source={typeof source === "string" ? { path: source } : source} />
              )}
            </li>
          );
        })}
      </ol>
      {faultAt(path) && <p class="fault">{faultAt(path)}</p>}
    </div>
  );
}
