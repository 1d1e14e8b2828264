import { expect, test } from "vitest";
import { parseAddress, reasonOf } from "../../../server/jobs/queue/address.js";
import { exactJson, parseExactJson } from "../../../server/jobs/queue/protocol.js";
import { decodeReply, encodeReply } from "../../../server/jobs/queue/reply.js";

const REPLY = {
  id: "a-1",
  digest: "d",
  worker: "wörker/1",
  result: {
    shape: { firstRow: -2, firstColumns: Int32Array.of(-1, 4), rowStarts: Int32Array.of(0, 1, 3) },
    patches: [Float32Array.of(-0, 1e-40, -Infinity), Float32Array.of(1, 2, 3)],
    rimsDb: [0.1 + 0.2, -9999],
  },
};

test("a reply arrives bit for bit", () => {
  expect(decodeReply(encodeReply(REPLY))).toEqual(REPLY);
});

test("a reply with any byte changed, or cut short anywhere, is not accepted", () => {
  const frame = encodeReply(REPLY);
  for (let at = 0; at < frame.length; at++) {
    expect(decodeReply(Buffer.from(frame.with(at, frame[at] ^ 1)))).toBeUndefined();
    expect(decodeReply(frame.subarray(0, at))).toBeUndefined();
  }
});

test("a reply whose patch does not fill its shape is not accepted", () => {
  const result = { ...REPLY.result, patches: [Float32Array.of(1, 2)] };
  expect(decodeReply(encodeReply({ ...REPLY, result }))).toBeUndefined();
});

test("a task keeps the numbers that JSON would change, and one that cannot be kept is not sent", () => {
  const task = { position: [-0, 0], limits: [Infinity, -Infinity, NaN, 0.1 + 0.2], name: "-0", none: null };
  expect(parseExactJson(exactJson(task))).toEqual(task);
  expect(() => exactJson({ gains: new Float32Array(1) })).toThrow("gains is not plain JSON");
});

test("an address may have a user, a password, a database and TLS", () => {
  expect(parseAddress("rediss://me:p%40ss@queue.example:7000/3")).toEqual({
    ...{ host: "queue.example", port: 7000, db: 3 },
    ...{ username: "me", password: "p@ss", tls: { servername: "queue.example" } },
  });
  expect(parseAddress("redis://[2001:db8::1]")).toEqual({ host: "2001:db8::1", port: 6379, db: 0 });
});

test.for(["", "host:7000", "redis://", "http://host", "redis://me:12/secret@host", "redis://:secret%@host"])(
  "the address %j is refused without being repeated",
  (text) => {
    expect(() => parseAddress(text)).toThrow(/^--redis: must be redis:(?!.*secret)/);
  },
);

test("a password that Redis repeats in an error is left out", () => {
  const address = parseAddress("redis://:secret@queue.example");
  expect(reasonOf(new Error("ERR secret is no use"), address)).toBe("ERR … is no use");
  expect(reasonOf(new Error("ERR unknown command 'auth', with args beginning with: 'secr"), address)).toBe(
    "ERR unknown command 'auth'",
  );
});
