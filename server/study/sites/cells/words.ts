import { PATTERN_NAMES } from "../../../radio/antennas/antenna.js";
import { shown } from "../../fault.js";
import { squashed } from "../layouts/squashed.js";
import { designatedMhz, Unreadable } from "./numbers.js";

/** For each value, the squashed words that mean it. */
type Words = Record<string, RegExp>;

const words = (...lists: string[]): RegExp => new RegExp(`^(?:${lists.join("|")})$`);

const STATUSES: Words = {
  existing: words(
    "existing|exists|licen[cs]ed|granted|issued|active|live|operational|operating|in(?:service|use|operation)",
    "existante?|enservice|autorisee?|actif|existente|activ[oa]|ativ[oa]|enservicio|emservico|emoperacao|autorizad[oa]|licenciad[oa]|vigente",
    "bestehend|bestand|inbetrieb|aktiv|genehmigt|zugeteilt|деиствующ..|деиствует|существующ..|вэксплуатации",
    "在用|现有|已建|已批准|使用中|既設|既存|運用中|免許済み?",
  ),
  "applied-for": words(
    "appliedfor|applied|application|proposed|pending|planned|requested|new",
    "demandee?|enprojet|prevue?|enattente|solicitad[oa]|propuest[oa]|propost[oa]|pendiente|pendente|plane[aj]+d[oa]|planificad[oa]",
    "beantragt|geplant|neu|заявка|заявлен.{0,3}|планируем..|申请中?|拟建|新建|待批|申請中?|計画中?|新設",
  ),
  lapsed: words(
    "cancell?ed|expired|revoked|surrendered|terminated|withdrawn|lapsed|refused|rejected|decommissioned",
    "annulee?|expiree?|retiree?|abrogee?|cancelad[oa]|caducad[oa]|vencid[oa]|revo[cg]ad[oa]|expirad[oa]|anulad[oa]",
    "abgelaufen|widerrufen|erloschen|stillgelegt|аннулирован.?|истек(?:ла|ло)?|прекращен.?|отозван.?|已?注销|已?撤销|已?过期|廃止|失効",
  ),
};

const DIRECTIONS: Words = {
  receiver: words("r|rx|receiver?|receiving|receiveonly|reception|recepteur|receptor|empfanger|прм|прием|收|接收|受信"),
  transmitter: words(
    "t|tx|b|both|tr|txrx|transmit(?:ter|ting)?|transceiver|emetteur|transmiss?or|sender|прд|передача|发|发射|收发|送信|送受信",
  ),
};

// A mixed polarisation has a vertical part, and the models know only the two.
const POLARISATIONS: Words = {
  vertical: words(
    "v|verti[ck]ale?|dual|both|vh|hv|x|m|cross|slant|circular|c[rl]|[rl]hcp?|в|вертикальная|垂直(?:极化|偏波)?|双极化",
  ),
  horizontal: words("h|horizontale?|г|горизонтальная|水平(?:极化|偏波)?"),
};

const ANTENNA_TYPES: Words = {
  omni: /omni|non?directional|^nd$|rundstrahl|всенаправ|ненаправ|全向|無指向/,
  sector: /sector|secteur|sektor|setor|panel|панел|сектор|扇区|セクタ/,
};

const meaningIn = (table: Words, word: string): string | undefined =>
  Object.keys(table).find((value) => table[value].test(word));

export const isDirectionWord = (text: string): boolean => meaningIn(DIRECTIONS, squashed(text)) !== undefined;

/** Whether a cell names a kind of antenna that is no dish. */
export const isAntennaWord = (text: string): boolean => meaningIn(ANTENNA_TYPES, squashed(text)) !== undefined;

const PATTERNS = new Map(PATTERN_NAMES.filter((name) => name !== "file").map((name) => [squashed(name), name]));

/** The value of a column of words, as the site's key takes it. */
export function wordOf(key: string, text: string): string | number | Unreadable | undefined {
  const word = squashed(text);
  const refuse = (choices: string): Unreadable => new Unreadable(`${shown(text)} is not ${choices}`);
  switch (key) {
    case "status":
      return meaningIn(STATUSES, word) ?? refuse('"existing", "applied-for" or "cancelled"');
    case "direction":
      return meaningIn(DIRECTIONS, word) ?? refuse('"TX" or "RX"');
    case "polarisation":
      return meaningIn(POLARISATIONS, word) ?? refuse('"vertical" or "horizontal"');
    case "antennaType":
      return meaningIn(ANTENNA_TYPES, word);
    case "emissionMhz":
      // The class of emission alone, such as D7W, gives no bandwidth.
      return (
        designatedMhz(text) ||
        (/^[a-z][\dx][a-z]{1,3}$/.test(word) ? undefined : refuse("an emission designator such as 28M0D7W"))
      );
    case "system":
      return (
        Number(/^(?:system *)?([1-6])(?:[.,]0+)?$/i.exec(text)?.[1]) ||
        refuse("a radar of M.1730's Table 1, from 1 to 6")
      );
    case "antenna.pattern":
      return (
        PATTERNS.get(squashed(text.replace(/^(rec\.? *)?itu-?r?|-\d\b/gi, ""))) ??
        (meaningIn(ANTENNA_TYPES, word) === "omni" ? "f1336-omni" : undefined) ??
        refuse(`one of ${[...PATTERNS.values()].join(", ")}, or the name of a pattern file`)
      );
    default:
      return text;
  }
}

export function isFileName(text: string): boolean {
  return /\.(msi|pln|prn|adf|nsma?|ant|dat|txt)$/i.test(text);
}
