import { Markup } from "./markup.js";

/** From Okabe and Ito's colour-blind-safe set. No meaning rests on colour alone. */
export const COLOURS = {
  ink: "#17202a",
  faint: "#59636e",
  rule: "#cfd5db",
  fail: "#b33c00",
  caution: "#e69f00",
  pass: "#0072b2",
  zone: "#d55e00",
  sea: "#cfe4f2",
  land: "#f4f1e8",
} as const;

const { ink, faint, rule, fail, caution, pass } = COLOURS;

// The text block fits both A4 and Letter inside these margins.
export const STYLE = new Markup(`
@page { margin: 17mm 16mm 18mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt Arial, sans-serif; color: ${faint} } }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
html { font: 9.5pt/1.4 Arial, "Liberation Sans", Helvetica, sans-serif; color: ${ink}; background: #fff }
body { max-width: 184mm; margin: 0 auto; overflow-wrap: anywhere }
@media screen { html { font-size: 10.5pt } body { max-width: 215mm; padding: 12mm 5mm } }
header { border-bottom: 2px solid; padding-bottom: 5pt; margin-bottom: 9pt }
header p { margin: 0; color: ${faint} }
.kind { text-transform: uppercase; letter-spacing: .08em; font-size: .85rem; font-weight: bold }
h1 { font-size: 1.8rem; line-height: 1.2; margin: 2pt 0 }
h2 { font-size: 1.25rem; margin: 15pt 0 5pt; padding-bottom: 2pt; border-bottom: 1px solid ${rule} }
h3 { font-size: 1.03rem; margin: 10pt 0 3pt }
h2, h3, .lead { break-after: avoid }
p, ul, ol { margin: 4pt 0; orphans: 3; widows: 3 }
ul, ol { padding-left: 17pt }
li { margin: 2pt 0; break-inside: avoid }
figure, tr, .lead, .finding, .alert, .whole { break-inside: avoid }
.finding { border: 1px solid ${rule}; border-left: 5pt solid ${pass}; padding: 6pt 10pt; margin: 7pt 0; background: #f7f8fa }
.finding.fail { border-left-color: ${fail} }
.finding.case-by-case { border-left-color: ${caution} }
.finding h2 { font-size: 1.3rem; line-height: 1.25; border: 0; margin: 2pt 0 4pt; padding: 0 }
.alert { border: 2.5pt solid ${fail}; margin: 7pt 0; display: flex; align-items: center }
.alert strong { background: ${fail}; color: #fff; font-size: 1.3rem; padding: 8pt 10pt; align-self: stretch;
  display: flex; align-items: center; white-space: nowrap }
.alert p { margin: 5pt 9pt; font-weight: bold }
table { border-collapse: collapse; width: 100%; margin: 5pt 0; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: 2pt 4pt; border-bottom: 1px solid ${rule} }
thead th { border-bottom: 1.5px solid ${ink}; vertical-align: bottom; overflow-wrap: normal }
thead { break-after: avoid }
tbody th { font-weight: normal; min-width: 22mm }
.even { table-layout: fixed }
.even thead th { overflow-wrap: anywhere }
.number { text-align: right }
td.number, .tag, .unbroken { white-space: nowrap }
.total > * { font-weight: bold; background: #f0f2f5 }
.tag { font-size: .8rem; font-weight: bold; border: 1px solid; border-radius: 2pt; padding: 0 3pt }
.tag.fail { background: ${fail}; border-color: ${fail}; color: #fff }
.tag.case-by-case { background: #fbe3ad; border-style: dashed }
.tag.pass { color: #005a8c }
.note, figcaption { color: ${faint}; font-size: .87rem }
figure { margin: 7pt 0 }
figure > svg { display: block; width: 100%; height: auto }
svg text { font-size: 11px; fill: ${ink} }
svg .halo { paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round; font-weight: bold }
svg .stamp { font-size: 17px; font-weight: bold; fill: #fff }
.legend { display: flex; flex-wrap: wrap; gap: 1pt 11pt; list-style: none; padding: 0; margin: 3pt 0; color: ${ink} }
.legend li { display: flex; align-items: center; gap: 4pt; margin: 0 }
.legend svg { flex: none }
.beside { display: grid; grid-template-columns: 57fr 43fr; gap: 9pt; align-items: start }
.beside table { font-size: .82rem; margin: 0 }
.beside th, .beside td { padding: 1pt 3pt }
@media screen and (max-width: 600px) { .beside { display: block } table { display: block; overflow-x: auto } }
.sectors { display: grid; grid-template: repeat(9, auto) / repeat(4, 1fr); grid-auto-flow: column; gap: 0 24pt; margin: 4pt 0; font-size: .9rem }
.sectors div { display: flex; justify-content: space-between; border-bottom: 1px solid ${rule}; padding: 1pt 0 }
.sectors dt { color: ${faint} }
.sectors dd { margin: 0 }
h2 .tag, h3 .tag { vertical-align: .12em }
code, pre { font: .8rem/1.35 "Liberation Mono", Consolas, Menlo, monospace }
pre { white-space: pre-wrap; margin: 4pt 0; padding: 5pt 7pt; border: 1px solid ${rule} }
summary { cursor: pointer }
.may-understate { border-left: 3pt solid ${caution}; padding-left: 8pt }
.notes summary { font-weight: bold; margin-top: 8pt; break-after: avoid }
@media print { .notes::details-content { content-visibility: visible } .notes summary { list-style: none } }
a { color: inherit }
.case { display: flex; flex-wrap: wrap; gap: 2pt 22pt; margin: 7pt 0 }
.case dt { color: ${faint}; font-size: .85rem }
.case dd { margin: 0; font-weight: bold }
.application { break-before: page; break-after: page }
.application header h2 { font-size: 1.8rem; line-height: 1.2; border: 0; margin: 2pt 0; padding: 0 }
.application th, .application td { padding-block: 1pt }
.application h3 { margin-top: 7pt }
.application .decision { margin-top: 7pt; padding-bottom: 8pt }
.application .decision h2 { font-size: 1.03rem; margin: 3pt 0 0; padding: 0; border: 0 }
.application .choices { margin: 4pt 0 0 }
.application .blanks { grid-template-columns: 3fr 3fr 2fr 3fr }
.application .blanks .wide { height: 31pt }
.back { display: none }
body:has(.application:target) > header, main:has(.application:target) > :not(:target) { display: none }
.application:target { break-before: auto; break-after: auto }
@media screen { .application:not(:target) { margin-top: 48pt } .application:target { scroll-margin-top: 30mm } :target > .back { display: block } }
.decision { border: 1.5px solid; padding: 2pt 11pt 11pt; margin-top: 14pt; break-inside: avoid }
.decision h2 { margin-top: 7pt }
.choices { list-style: none; padding: 0; display: flex; flex-wrap: wrap; gap: 2pt 18pt; margin: 8pt 0 }
.choices li::before { content: ""; display: inline-block; width: 10pt; height: 10pt; border: 1px solid; margin: 0 5pt -1.5pt 0 }
.blanks { display: grid; grid-template-columns: 1fr 1fr; gap: 0 16pt }
.blanks div { height: 31pt; border-bottom: 1px solid ${ink}; padding-top: 3pt; color: ${faint}; font-size: .85rem }
.blanks .wide { grid-column: 1 / -1; height: 44pt }
`);
