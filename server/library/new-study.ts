export { newStudy, type NewStudy, type NewStudyOptions } from "../study/templates.js";
