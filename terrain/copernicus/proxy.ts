import { InputError } from "../input-error.js";

/** The variables as curl reads them: small letters first, and an address without a scheme is http. */
function proxyIn(name: string): string | undefined {
  const text = process.env[name.toLowerCase()] || process.env[name];
  if (!text) return undefined;
  const address = text.includes("://") ? text : `http://${text}`;
  if (/^https?:\/\//i.test(address) && URL.canParse(address)) return address;
  // The address is not quoted, since it may hold a password.
  throw new InputError(`${name} must be an http or https address, such as http://proxy.example.org:8080`);
}

export interface Connection {
  fetch(signal: AbortSignal): Promise<{ status: number; headers: Pick<Headers, "get">; body: unknown }>;
  close(): Promise<void>;
  /** The variable that names the proxy, if one does. */
  proxyVariable?: string;
}

/** Node's own fetch ignores HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
export async function connectionTo(url: string): Promise<Connection> {
  const proxyVariable = /^https:/i.test(url) ? "HTTPS_PROXY" : "HTTP_PROXY";
  const proxy = proxyIn(proxyVariable);
  if (proxy === undefined) return { fetch: (signal) => fetch(url, { signal }), close: () => Promise.resolve() };
  const undici = await import("undici");
  // Proxies often allow a tunnel only to port 443, so plain HTTP is not tunnelled.
  const dispatcher = new undici.EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy, proxyTunnel: false });
  return {
    fetch: (signal) => undici.fetch(url, { signal, dispatcher }),
    close: () => dispatcher.destroy(),
    proxyVariable,
  };
}
