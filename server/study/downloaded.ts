/** Whether a terrain source is fetched from the internet. The page imports this, so it loads no schema. */
export function isDownloaded(source: string | { path: string }): boolean {
  return /^copernicus-[39]0$/.test(typeof source === "string" ? source : source?.path);
}
