/** What covers a place. The codes are those of ITU-R's P.452 validation profiles. */
export const COASTAL = 1;
export const INLAND = 2;
export const SEA = 3;
