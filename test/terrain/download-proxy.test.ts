// Every address here is a local server that the test starts.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { download } from "../../terrain/copernicus/download.js";
import { scratchFolder } from "../support/scratch.js";

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
});
afterEach(() => vi.unstubAllEnvs());

/** Answers with its own name, and refuses every tunnel. */
async function mock(name) {
  const seen = [];
  const server = createServer((request, response) => (seen.push(request.url), response.end(name)));
  server.on("connect", ({ url, headers }, socket) => {
    seen.push(`CONNECT ${url} ${headers["proxy-authorization"]}`);
    socket.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { host: `127.0.0.1:${server.address().port}`, seen };
}

async function fetched(url) {
  const destination = path.join(scratchFolder(), "tile");
  await download({ url, destination, check: () => Promise.resolve() });
  return readFileSync(destination, "utf8");
}

test("an https download asks HTTPS_PROXY for a tunnel, and a refusal does not show its password", async () => {
  const [proxy, mirror] = [await mock("proxy"), await mock("mirror")];
  vi.stubEnv("HTTPS_PROXY", `http://me:s3cret@${proxy.host}`);
  const { message } = await fetched(`https://${mirror.host}/tile`).catch((error) => error);
  expect(proxy.seen[0]).toBe(`CONNECT ${mirror.host} Basic ${btoa("me:s3cret")}`);
  expect(message).toMatch(/407.*check HTTPS_PROXY/);
  expect(message).not.toContain("s3cret");
  expect(await fetched(`http://${mirror.host}/tile`)).toBe("mirror");
});

test("an http mirror is reached through http_proxy, unless NO_PROXY names it", async () => {
  const [proxy, mirror] = [await mock("proxy"), await mock("mirror")];
  vi.stubEnv("http_proxy", proxy.host);
  expect(await fetched(`http://${mirror.host}/tile`)).toBe("proxy");
  expect(proxy.seen).toEqual([`http://${mirror.host}/tile`]);
  vi.stubEnv("NO_PROXY", "localhost,127.0.0.1");
  expect(await fetched(`http://${mirror.host}/tile`)).toBe("mirror");
});

test("a proxy of another kind is refused by name", async () => {
  const { host } = await mock("mirror");
  vi.stubEnv("HTTPS_PROXY", `socks5://${host}`);
  await expect(fetched(`https://${host}/tile`)).rejects.toThrow("HTTPS_PROXY must be an http or https address");
});
