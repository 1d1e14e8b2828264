import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";

/** What identifies a licensing case in its report. Each is printed as it is given, and none changes a result. */
export interface CaseDetails {
  /** The office's own reference for the case. */
  caseReference?: string;
  /** Who applies. */
  applicant?: string;
  /** Who writes the report. */
  author?: string;
  /** The report's date, in any form. */
  date?: string;
}

export const CASE_LABELS: Record<keyof CaseDetails, string> = {
  caseReference: "Case reference",
  applicant: "Applicant",
  author: "Author",
  date: "Date",
};

export const CASE_KEYS = Object.keys(CASE_LABELS) as (keyof CaseDetails)[];

export const LONGEST_DETAIL: number = 200;

/** The details among some options or the keys of a request. Blank ones are left out. */
export function caseDetailsOf(given: Partial<Record<keyof CaseDetails, unknown>>): CaseDetails {
  const details: CaseDetails = {};
  for (const key of CASE_KEYS) {
    const value = given[key] ?? "";
    if (typeof value !== "string") throw new InputError(`must be text, not ${shown(value)}`, key);
    if (value.length > LONGEST_DETAIL) throw new InputError(`may have at most ${LONGEST_DETAIL} characters`, key);
    if (value.trim() !== "") details[key] = value.trim();
  }
  return details;
}
