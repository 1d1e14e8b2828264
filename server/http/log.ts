import { fstatSync, writeSync } from "node:fs";
import { type DestinationStream, type Logger, pino } from "pino";

/** Drops the lines that a full disk refuses, and says how many once it takes them again. */
export function lossyDestination(write: (text: string) => number): DestinationStream {
  let lost = 0;
  return {
    write(line) {
      // The line break ends a line that the disk cut short.
      const note = `\n${JSON.stringify({ level: 40, time: new Date(), lost, msg: "log lines were lost" })}\n`;
      const text = lost === 0 ? line : note + line;
      try {
        lost = write(text) === Buffer.byteLength(text) ? 0 : lost + 1;
      } catch {
        lost++;
      }
    },
  };
}

/** JSON lines on standard error. A log that cannot be written does not end the process. */
export function openLog(level: string): Logger {
  for (const stream of [process.stdout, process.stderr])
    stream.removeAllListeners("error").on("error", () => undefined);
  const destination = fstatSync(2).isFile() ? lossyDestination((text) => writeSync(2, text)) : process.stderr;
  return pino({ level, base: undefined, timestamp: pino.stdTimeFunctions.isoTime }, destination);
}
