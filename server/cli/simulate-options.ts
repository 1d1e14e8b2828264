import type { Command } from "commander";

export function addSimulate(root: Command): void {
  void root;
}
