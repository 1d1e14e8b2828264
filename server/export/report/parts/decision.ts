import { type Markup, markup } from "../markup.js";

/** Left blank, to be filled in by hand. */
export function decisionBlock(reference: string, choices: string[], reminder?: string): Markup {
  return markup`<section class="decision"><h2>Officer’s decision</h2>
    <p>On the report with reference ${reference}, its caveats and its assumptions. ${reminder && markup`<b>${reminder}</b>`}</p>
    <ul class="choices">${choices.map((choice) => markup`<li>${choice}</li>`)}</ul>
    <div class="blanks"><div class="wide">Conditions and reasons</div><div>Name</div><div>Office and file number</div><div>Date</div><div>Signature</div></div>
    </section>\n`;
}
