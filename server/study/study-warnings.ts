import type { Study } from "./schema.js";
import { studyCaveats } from "./study-caveats.js";

export const studyWarnings = (study: Study): string[] => studyCaveats(study).map(({ message }) => message);
