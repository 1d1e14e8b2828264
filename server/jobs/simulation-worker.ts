import { computeTask, type ResultOf, type Shared, type Task } from "../analysis/simulation/tasks.js";

export interface SimulationMessage {
  task: Task;
  shared: Shared;
}

/** A thread's entry point. */
export default function work({ task, shared }: SimulationMessage): ResultOf<Task> {
  return computeTask(task, shared);
}
