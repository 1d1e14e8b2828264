import { InputError } from "../../../terrain/input-error.js";

const MOST_HEADER_BYTES = 2 ** 14;

export interface FilePart {
  name: string;
  /** Must be read to its end before the next part is asked for. */
  content: AsyncIterable<Uint8Array>;
}

/** The files of a multipart/form-data body, as it arrives. A DEM may be far too large to hold in memory. */
export async function* filesIn(body: AsyncIterable<Uint8Array>, contentType: string = ""): AsyncGenerator<FilePart> {
  const boundary = /^multipart\/form-data\s*;.*\bboundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary === undefined) throw new InputError("Send the files as multipart/form-data, as curl -F does");
  const pieces = body[Symbol.asyncIterator]();
  // With a line break in front, the first boundary looks like every other.
  let held = Buffer.from("\r\n");

  async function readMore(): Promise<void> {
    const next = await pieces.next();
    if (next.done) throw new InputError("The upload ends before its last file does; send it again");
    held = Buffer.concat([held, next.value]);
  }
  async function* upTo(mark: string): AsyncGenerator<Buffer> {
    for (; !held.includes(mark); await readMore()) {
      // The end of what is held may be the start of the mark.
      const clear = held.subarray(0, Math.max(0, held.length - mark.length));
      held = held.subarray(clear.length);
      yield clear;
    }
    const last = held.subarray(0, held.indexOf(mark));
    held = held.subarray(last.length + mark.length);
    yield last;
  }
  async function textUpTo(mark: string): Promise<string> {
    let text = Buffer.alloc(0);
    for await (const piece of upTo(mark))
      if ((text = Buffer.concat([text, piece])).length > MOST_HEADER_BYTES)
        throw new InputError("The upload is not valid multipart/form-data");
    return text.toString("utf8");
  }

  const delimiter = `\r\n--${boundary}`;
  try {
    await textUpTo(delimiter);
    for (;;) {
      while (held.length < 2) await readMore();
      if (held.toString("latin1", 0, 2) === "--") break;
      const name = /;\s*filename=(?:"([^"]*)"|([^\s;]+))/i.exec(await textUpTo("\r\n\r\n"));
      if (name === null) throw new InputError("Each part of the upload must be a file with a name");
      yield { name: name[1] ?? name[2], content: upTo(delimiter) };
    }
    while (!(await pieces.next()).done);
  } finally {
    await pieces.return?.();
  }
}
