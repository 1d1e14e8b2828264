#!/usr/bin/env node
import { CommanderError } from "commander";
import { InputError } from "../../terrain/input-error.js";
import { program } from "./program.js";

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError) {
    console.error(`radarzone: ${error.message}`);
    process.exitCode = 2;
  } else {
    console.error("radarzone: this is a fault of ours, not of your input. Please report it with the study.\n", error);
    process.exitCode = 1;
  }
}
