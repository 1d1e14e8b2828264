import type { Route } from "../route.js";

export const PLACE_ROUTES: Route[] = [];
