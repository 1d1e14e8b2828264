// AssemblyScript has `heap.reset`, but its type declarations leave it out.
declare namespace heap {
  function reset(): void;
}
