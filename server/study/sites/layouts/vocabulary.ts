// The headings that are recognised, as regular expressions for squashed text. A list with others needs a layout.
import type { MeaningName } from "./meanings.js";

export interface Heading {
  means: MeaningName;
  names: string;
  /** Of several columns with one meaning, only those of the lowest rank are read. */
  rank?: number;
  /** The name alone says too little, so the heading must have a unit too. */
  needsUnit?: boolean;
}

/** Words that add nothing before or after a name: transmitter, antenna, station, "of the". */
export const FILLERS: string = [
  "tx|transmit|transmitter|transmitting|antenna|ant|site|station",
  "de|du|del|della|dela|da|do|d|l|la|en|antenne|antena|emission|emision|emissao|emetteur|transmision|transmissao",
  "transmisor|transmissor|estacion|estacao|sende|sender|antennen|standort|der",
  "антенны|передатчика|передачи|станции|прд|рэс|излучения|天线|发射机|发射|发信|台站|站址|天線|發射|送信|空中線|アンテナ",
].join("|");

export const LONGITUDE =
  "longitude|longitud|long|lon|lng|(?:geo(?:gr|grafische|graphische)?)?la?e?ngengrad|(?:geo(?:gr|grafische|graphische))?lae?nge|долгота|经度|东经|經度|経度|東経";
export const LATITUDE =
  "latitude|latitud|lat|breitengrad|(?:geo(?:gr|grafische|graphische))?breite|широта|纬度|北纬|緯度|北緯";

/** Datums that are within 2 m of WGS 84. */
export const LIKE_WGS84 =
  "wgs84|wgs1984|etrs89|nad83|gda94|gda2020|nzgd2000|jgd2000|jgd2011|cgcs2000|sirgas2000|rgf93|(?:epsg)?4326";

const NOTATION = `(?:${LIKE_WGS84}|dms|dd|decimal|dec|degrees|deg|degres|grados|graus|grad|градусы|град|度){0,3}`;

function coordinate(axis: "longitude" | "latitude", names: string, letters: string, sides: string): Heading[] {
  return [
    { means: axis, names: `(?:${names})${NOTATION}(?:${sides})?` },
    { means: `${axis}Minutes`, names: `(?:${names})(?:m|mins?|minut(?:e|es|en|os)|мин|минуты|分)` },
    { means: `${axis}Seconds`, names: `(?:${names})(?:secs?|seconde?s?|sek|sekunden|seg|segundos|сек|секунды|秒)` },
    { means: `${axis}Hemisphere`, names: `(?:${names})(?:dir|direction|hem|hemisphere|${letters})|${letters}` },
  ];
}

export const HEADINGS: Heading[] = [
  { means: "name", names: "name|nom|nombre|nome|bezeichnung|название|наименование|名称|名稱|站名|局名|無線局名|名前" },
  {
    means: "name",
    names:
      "site|station|label|title|callsign|standort|estacion|estacao|indicatif|rufzeichen|станция|позывнои|台站|呼号",
    rank: 1,
  },
  { means: "name", names: "link(?:name|id)?|id|ref|reference|licen[cs]e(?:no|number|id)?", rank: 2 },
  {
    means: "status",
    names: "(?:licen[cs]e)?status|statut|etat|estado|situacao|situacion|статус|состояние|状态|狀態|状態|ステータス",
  },
  ...coordinate("longitude", LONGITUDE, "ew", "e|w|east|west"),
  ...coordinate("latitude", LATITUDE, "ns", "n|s|north|south"),
  { means: "longitude", names: "(?:x|easting|rechtswert|ostwert)m?", rank: 1 },
  { means: "latitude", names: "(?:y|northing|hochwert|nordwert)m?", rank: 1 },
  { means: "crs", names: "(?:geodetic|map|horizontal)?datum|crs|epsg|coordinatesystem|坐标系|測地系|системакоординат" },
  { means: "system", names: "(?:m1730|table1|radar)?system" },
  // The ground's height, and a mast's own, are often taken for the antenna's.
  {
    means: "ignore",
    names:
      "(?:ground|site|terrain)(?:elevation|altitude|level)(?:a?m?sl)?(?:m|ft)?|(?:ground|terrain|structure|tower)height(?:m|ft)?|elevation(?:m|ft)|海拔(?:高度)?m?|標高m?|cotam?|gelandehohem?",
  },
  {
    means: "height",
    names:
      "(?:mast)?(?:height|ht)(?:agl|aboveground(?:level)?)?|agl|hauteur|altura|hoe?he(?:ubergrund)?|высота(?:подвеса)?|挂高|高度|距地高度|地上高|高|高さ",
  },
  { means: "height", names: "h", needsUnit: true },
  { means: "altitude", names: "(?:aircraft|flight)?(?:altitude|alt)|flughohe|飞行高度|высотаполета" },
  {
    means: "frequency",
    names:
      "(?:centre|center|carrier|assigned)?(?:frequency|freq)|frequence|frecuencia|frequencia|(?:mitten)?frequenz|частота|(?:中心|工作)?(?:频率|頻率)|周波数",
  },
  { means: "frequency", names: "f|tx", needsUnit: true },
  {
    means: "power",
    names: "(?:peak|output)?(?:power|pwr)|puissance|potencia|(?:ausgangs)?leistung|мощность|功率|電力|出力",
  },
  { means: "power", names: "p", needsUnit: true },
  { means: "eirp", names: "(?:peak|max)?eirp|pire|эиим|等效全向辐射功率|等価等方輻射電力" },
  { means: "erp", names: "(?:peak|max)?erp|par|pra|эим|有效辐射功率|実効輻射電力" },
  {
    means: "bandwidth",
    names:
      "(?:emission|channel|occupied|necessary)?(?:bandwidth|bw)|channelwidth|largeurdebande|bandepassante|anchodebanda|larguradebanda|(?:kanal)?bandbreite|(?:ширина)?полос[аы](?:частот)?|(?:必要|占用)?(?:带宽|頻寬)|(?:占有周波数)?帯域?幅",
  },
  {
    means: "emission",
    names: "emission(?:designator|code|class)?|designator|designation|sendeart|классизлучения|发射标识|電波の型式",
  },
  { means: "gain", names: "(?:peak|max)?gain|ganancia|ganho|gewinn|(?:коэффициент)?усилени[ея]|ку|增益|利得" },
  { means: "gain", names: "g", needsUnit: true },
  { means: "pattern", names: "pattern" },
  { means: "patternFile", names: "(?:pattern|antenna)file" },
  {
    means: "antennaType",
    names: "(?:antenna|ant)(?:type|kind)|typedantenne|tipodeantena|antennen(?:typ|art)|типантенны|天线类型|空中線型式",
  },
  { means: "diameter", names: "(?:dish)?diameter|diametre|diametro|durchmesser|диаметр|口径" },
  { means: "azimuthBeamwidth", names: "(?:azimuth|az|horizontal)beamwidth" },
  { means: "elevationBeamwidth", names: "(?:elevation|el|vertical)beamwidth" },
  { means: "beamwidth", names: "beamwidth|hpbw|ouverture|anchodehaz|halbwertsbreite|ширинадн|波束宽度|半値幅" },
  { means: "azimuth", names: "(?:true)?(?:azimuth|az|bearing)|azimute?|acimut|азимут|方位角?" },
  {
    means: "uptilt",
    names: "(?:elevation|elev|el)angle|uptilt|angledesite|angulodeelevaci?[ao]+n?|elevationswinkel|уголместа|仰角",
  },
  // Without a unit, "elevation" is as often the ground's height.
  { means: "uptilt", names: "elevation|elev|el|elevacion|elevacao", needsUnit: true },
  { means: "ignore", names: "elevation|elev" },
  { means: "downtilt", names: "downtilt|下倾角|俯角" },
  { means: "polarisation", names: "polari[sz]ation|pol|polarizacion|polarizacao|поляризация|极化(?:方式)?|偏波面?" },
  {
    means: "feederLoss",
    names:
      "(?:feeder|cable|line)loss(?:es)?|pertes|perdidas|perdas|kabeldampfung|потери(?:вфидере)?|馈线损耗|給電線損失",
  },
  { means: "polarisationLoss", names: "polari[sz]ationloss" },
  { means: "pulseWidth", names: "pulse(?:width|length|duration)" },
  { means: "pulseRate", names: "pulse(?:repetition)?(?:rate|frequency)|prf" },
  { means: "chirpBandwidth", names: "chirp(?:bandwidth|bw|width)?" },
  { means: "direction", names: "txrx|rxtx|tr|type|devicetype|function|direction|mode|收发|收发类型|送受" },
  // Numbers that are plainly no radio quantity.
  {
    means: "ignore",
    names:
      "no|nr|number|row|index|[fo]id|objectid|year|.*date|.*phone|tel|fax|zip|postcode|fee|(?:path|hop|link)(?:length|distance)(?:km|mi)?|序号|编号|番号",
  },
];

/** Words in headings that show whether "O" in a longitude is German for east, or French or Spanish for west. */
export const LANGUAGE_HINTS = {
  E: /lae?nge|breite|hoe?he|leistung|frequenz|gewinn|standort/,
  W: /^nom|longitud(?!e)|hauteur|altura|puissance|potencia|frequence|fre[cq]uencia/,
};
